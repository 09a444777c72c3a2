"""Each clause in words, symbols and numbers, as the window and the report show it."""

from typing import NamedTuple

from projects.model.analysis import Mode
from solver.timber import clauses
from solver.timber.clauses import Piece, Resistance
from solver.timber.sections import area, peak_shear, section_modulus

MODE_OF: dict[int, Mode] = {
    clauses.TENSION: "tension",
    clauses.BUCKLING_Y: "compression",
    clauses.BUCKLING_Z: "compression",
    clauses.BENDING: "bending",
    clauses.SHEAR: "shear",
    clauses.TIPPING: "lateral_torsional",
    clauses.TIPPING_COMPRESSION: "lateral_torsional",
    clauses.BEARING: "bearing",
}


class Wording(NamedTuple):
    """A check in plain words, its place in EN 1995-1-1, and its left-hand side in symbols and in numbers."""

    title: str
    clause: str
    formula: str
    numbers: str


class Section(NamedTuple):
    """A section [mm] with its short-term resistances."""

    piece: Piece
    b: float
    h: float
    resistance: Resistance

    @property
    def stocky(self) -> bool:
        """Whether it buckles about neither axis."""
        return max(self.resistance.slenderness_y, self.resistance.slenderness_z) <= clauses.STOCKY


def member_wording(clause: int, section: Section, design_factor: float, N: float, V: float, M: float) -> Wording:
    """Spell out a clause for design forces [N, Nmm]. `design_factor` turns characteristic into design strengths."""
    round_, r = section.piece.round_, section.resistance
    A, W = area(round_, section.b, section.h), section_modulus(round_, section.b, section.h)
    sigma_n, sigma_m = abs(N) / A, abs(M) / W
    f_t, f_c, f_m = (design_factor * value for value in (r.tension / A, r.compression / A, r.bending / W))
    bending, squeeze = f"{sigma_m:.2f} / {f_m:.2f}", f"{sigma_n:.2f} / {f_c:.2f}"
    about_y, about_z = (f"{sigma_n:.2f} / ({k_c:.3f} × {f_c:.2f})" for k_c in (r.k_c_y, r.k_c_z))
    tipping = f"{sigma_m:.2f} / ({r.k_crit:.3f} × {f_m:.2f})"
    if clause == clauses.SHEAR:
        cracked = section.piece.k_cr * A / peak_shear(round_)
        numbers = f"{abs(V) / cracked:.2f} / {design_factor * r.shear / cracked:.2f}"
        return Wording("Shear", "6.1.7, Eq. (6.13)", "τ_d / f_v,d", numbers)
    if clause == clauses.BUCKLING_Y and section.stocky:
        if sigma_n / f_c >= clauses.stocky_utilisation(sigma_n / f_c, sigma_m / f_m):
            return Wording("Compression", "6.1.4, Eq. (6.2)", "σ_c,0,d / f_c,0,d", squeeze)
        formula = "(σ_c,0,d / f_c,0,d)² + σ_m,d / f_m,d"
        return Wording("Compression with bending", "6.2.4, Eq. (6.19)", formula, f"({squeeze})² + {bending}")
    return {
        clauses.TENSION: Wording(
            "Tension with bending",
            "6.2.3, Eq. (6.17)",
            "σ_t,0,d / f_t,0,d + σ_m,d / f_m,d",
            f"{sigma_n:.2f} / {f_t:.2f} + {bending}",
        ),
        clauses.BUCKLING_Y: Wording(
            "Buckling in the plane",
            "6.3.2, Eq. (6.23)",
            "σ_c,0,d / (k_c,y f_c,0,d) + σ_m,d / f_m,d",
            f"{about_y} + {bending}",
        ),
        clauses.BUCKLING_Z: Wording(
            "Buckling out of the plane",
            "6.3.2, Eq. (6.24)",
            "σ_c,0,d / (k_c,z f_c,0,d) + k_m σ_m,d / f_m,d",
            f"{about_z} + {r.k_m:g} × {bending}",
        ),
        clauses.BENDING: Wording("Bending", "6.1.6, Eq. (6.11)", "σ_m,d / f_m,d", bending),
        clauses.TIPPING: Wording("Lateral torsional buckling", "6.3.3, Eq. (6.33)", "σ_m,d / (k_crit f_m,d)", tipping),
        clauses.TIPPING_COMPRESSION: Wording(
            "Lateral torsional buckling with compression",
            "6.3.3, Eq. (6.35)",
            "(σ_m,d / (k_crit f_m,d))² + σ_c,0,d / (k_c,z f_c,0,d)",
            f"({tipping})² + {about_z}",
        ),
    }[clause]


def basis_wording(clause: int, section: Section, N: float, V: float, M: float) -> str:
    """Give the design forces [N, Nmm] that a clause reads, the section, and the slenderness if it matters."""
    axial, moment, r = f"N = {N / 1e3:.2f} kN, ", f"M = {abs(M) / 1e6:.2f} kNm", section.resistance
    forces = {clauses.SHEAR: f"V = {abs(V) / 1e3:.2f} kN", clauses.BENDING: moment, clauses.TIPPING: moment}
    size = f"Ø {section.h:.1f}" if section.piece.round_ else f"{section.b:.1f} × {section.h:.1f}"
    about_z = f"; λ_rel,z = {r.slenderness_z:.2f}"
    tipping = f"; l_ef = {section.piece.length_ltb / 1e3:.2f} m"
    more = {
        clauses.BUCKLING_Y: f"; λ_rel,y = {r.slenderness_y:.2f}",
        clauses.BUCKLING_Z: about_z,
        clauses.TIPPING: tipping,
        clauses.TIPPING_COMPRESSION: about_z + tipping,
    }
    return f"{forces.get(clause, axial + moment)} on {size} mm{more.get(clause, '')}".replace("-", "−")


def bearing_wording(support: str, stress: float, k_c90: float, strength: float) -> Wording:
    """Spell out the bearing check for a design stress and strength [MPa]."""
    numbers = f"{stress:.2f} / ({k_c90:g} × {strength:.2f})"
    return Wording(f"Bearing at {support}", "6.1.5, Eq. (6.3)", "σ_c,90,d / (k_c,90 f_c,90,d)", numbers)


def deflection_wording(final: bool, deflection: float, span: float, divisor: float) -> Wording:
    """Spell out a deflection check [mm]."""
    title, symbol = ("Final deflection, with creep", "w_fin") if final else ("Instantaneous deflection", "w_inst")
    numbers = f"{deflection:.1f} / ({span:.0f} / {divisor:g})"
    return Wording(title, "7.2, Table 7.2", f"{symbol} / (l / {divisor:g})", numbers)
