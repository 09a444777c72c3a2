"""Units, and how people spell them."""

import re
import unicodedata

_WATER = 9.80665  # kN/m² for a metre of water

SNOW = {
    "kN/m2": 1.0,
    "mm": _WATER / 1000,
    "cm": _WATER / 100,
    "m": _WATER,
    "in": _WATER * 0.0254,
    "kg/m2": _WATER / 1000,
    "Pa": 0.001,
    "psf": 0.04788026,
}
"""kN/m² in each unit of snow load; a length is one of water."""

LENGTH = {"mm": 1.0, "cm": 10.0, "m": 1000.0, "in": 25.4}
STRESS = {"MPa": 1.0, "GPa": 1000.0, "kN/cm2": 10.0, "kN/m2": 0.001, "Pa": 1e-6, "psi": 0.006894757, "ksi": 6.894757}
DENSITY = {"kg/m3": 1.0, "g/cm3": 1000.0}

_SPELLINGS = {unit.casefold(): unit for unit in (*SNOW, *LENGTH, *STRESS, *DENSITY, "kN", "N", "kg", "kN/m", "%")} | {
    "kpa": "kN/m2",
    "n/m2": "Pa",
    "n/mm2": "MPa",
    "mn/m2": "MPa",
    "kn/mm2": "GPa",
    "l/m2": "mm",
    "inch": "in",
    "inches": "in",
    "millimetres": "mm",
    "millimeters": "mm",
    "metres": "m",
    "meters": "m",
    "lb/ft2": "psf",
}
_BRACKETED = re.compile(r"[\[(]([^\])]*)[\])]|\.\.(\w+)\.")  # R writes "(in)" as "..in."
_SCALED = re.compile(r"tenth|zehntel|0[.,]0*1|1/10|[x×*] ?10|10 ?(?:\^|-|th)", re.IGNORECASE)


def unit_named(text: str) -> str | None:
    """Return our spelling of the unit; None if the text is no known unit."""
    plain = unicodedata.normalize("NFKC", text).casefold().replace("−", "-")
    plain = re.sub(r"[\s^\[\]()]|w\.?e\.?(?=\W*$)", "", plain).rstrip(".")
    return _SPELLINGS.get(re.sub(r"[·*.]?(m{1,2}|cm)-([23])$", r"/\1\2", plain))


def unit_in_name(name: str) -> str | None:
    """Return the unit that a column's name holds, as in "f_m [MPa]" or "SWE_Inches". The m of "f_m" is none."""
    if _SCALED.search(name):
        return None
    for found in _BRACKETED.finditer(name):
        if unit := unit_named(found[1] or found[2] or ""):
            return unit
    words = re.split(r"[\s_,]+|\s/\s", name.strip())
    for ending in ("/".join(words[-2:]), words[-1]):
        unit = unit_named(re.sub(r"(?i)^(k?n|kg)(m+[23])$", r"\1/\2", ending))
        if unit and (len(ending) > 1 or (len(words) > 1 and len(words[-2]) > 2 and unit == "m")):
            return unit
    return None
