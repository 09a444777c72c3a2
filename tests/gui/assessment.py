"""An assessment of two old beams with a result of each type. The numbers are invented."""

from projects.results import (
    ComparisonResult,
    KModResult,
    RedundancyResult,
    ServiceLifeResult,
    SolveResult,
    SweepResult,
)
from tests.gui import samples

DEPTH = [["structure", "members", "second", "h"]]


def project(**keys):
    """Built in 2000 and assessed in 2020. From year 10 on, the top of `second` loses 2 mm a year."""
    return samples.two_beams(
        **{
            "dates": {"built": 2000, "assessed": "2020-06-01"},
            "target": {"beta": 3.3, "period": 1},
            "costs": {"failure": 1e6},
            "decay": {"leak": {"member": "second", "faces": {"top": {"rate": 2, "lag": 10}}}},
            "evidence": {
                "drilled": {"type": "decay_depth", "decay": "leak", "face": "top", "year": 20, "value": 20, "std": 2}
            },
            "variants": {"=dry": {"decay": {"leak": {"until": 20}}, "costs": {"works": 1500}}},
            "analyses": {
                "eurocode": {"type": "code_check", "year": 20},
                "safety": {"type": "reliability", "period": 21, "damage": {"model": "gerhards"}},
                "life": {"type": "service_life", "years": 40},
                "options": {"type": "comparison", "period": 20},
                "removal": {"type": "redundancy"},
                "sweep": {"type": "sweep", "of": {"type": "code_check"}, "paths": DEPTH, "lower": 100, "upper": 300},
                "solve": {"type": "solve", "paths": DEPTH},
                "k_mod": {"type": "k_mod", "action": "snow"},
            },
            **keys,
        }
    )


def life(reached, name="life", subject=None, spread=0.01):
    """The annual β falls by 0.05 a year, and passes 3.3 in the year `reached`."""
    subject = subject or project()
    start = int(subject.start_year)
    crossings = [max(year, start) if year < 40 else None for year in (reached + d * spread / 0.05 for d in (0, -1, 1))]

    def curve(shift):
        return [None if 0 < start >= year else 3.3 + 0.05 * (reached - year) + shift for year in range(41)]

    result = ServiceLifeResult(
        start=start,
        beta_annual=curve(0),
        beta_cumulative=curve(-0.2),
        beta_given_survival=curve(0.1),
        beta_before=curve(-0.5),
        bands={"beta_annual": {"lower": curve(-spread), "upper": curve(spread)}},
        year_target_reached=crossings[0],
        year_target_interval=crossings[1:],
        target_beta=3.3,
        governing=[samples.HOSTILE] * 15 + ["second"] * 26,
        samples=5000,
        seed=1,
        converged=True,
    )
    return samples.stamped(subject, name, result)


def results(subject, reached=30.1):
    chance = {"pf": 1e-4, "beta": 3.72, "cov": 0.02}
    duration = {
        "model": "gerhards",
        "without_damage": {"pf": 1e-5, "beta": 4.26, "cov": 0.03},
        "models": [{**chance, "model": "gerhards", "lasting_ratio": 0.62, "source": "A source"}],
        "like_members": [{"pf": 5e-4, "beta": 3.29, "cov": 0.02, "count": 5, "shared": "Nothing is shared."}],
    }
    evidence = {
        "beta_before": 3.05,
        "proof_risk": 0.012,
        "updates": [{"name": "leak: top rate", "mean_before": 2, "std_before": 1, "mean": 1.75, "std": 0.25}],
        "worth_measuring": [
            {"what": "depth of second", "evidence": "dimension", "subject": "second", "share": 0.4, "gain": 0.3}
        ],
    }
    options = [
        {"variant": None, "start": 20, "beta": 2.5, "sufficient": False, "risk": 6200, "total": 6200},
        {"variant": "=dry", "start": 20, "beta": 4.1, "sufficient": True, "works": 1500, "risk": 21, "total": 1521},
    ]
    options = [option | {"beta_annual": [None] * 21 + [option["beta"]] * 20} for option in options]
    trials = [{"value": 100, "outcome": 1.0002}, {"value": 200, "outcome": 0.5}, {"value": 300, "error": "Too deep"}]
    points = [{"snow_share": s, "k_mod": k, "error": 0.001, "beta": 4, "code": 0.8} for s, k in ((0, 0.6), (1, 0.7))]
    removals = [{"member": "second", "collapses": True, "key_element": True, "index": 0}]
    others = {
        "options": ComparisonResult(options=options, best=1, period=20, annual_target=3.3, currency="€"),
        "removal": RedundancyResult(
            beta=4.2, removals=[*removals, {"member": samples.HOSTILE, "beta": 2.1, "index": 2}]
        ),
        "sweep": SweepResult(measure="utilisation", meaning="Utilisation", current=200, target=1, trials=trials),
        "solve": SolveResult(meaning="β", current=200, target=3.3, value=212.301, safe_side="above"),
        "k_mod": KModResult(
            k_mod=0.704, beta=3.9, k_mod_code=0.8, snow_share=0.5, curves=[{"model": "gerhards", "points": points}]
        ),
    }
    return {
        "eurocode": samples.code_check(subject),
        "safety": samples.reliability(subject, 3.72, duration=duration, **evidence),
        "life": life(reached, subject=subject),
        **{name: samples.stamped(subject, name, result) for name, result in others.items()},
    }
