import math
from threading import Event

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy.stats import gumbel_r, norm

from projects.errors import InputError
from projects.model.design_situation import DesignSituation
from projects.model.project import Project
from projects.results import DesignSituationResult
from solver.analyses import run
from solver.control import Cancelled, Control
from solver.structures.designed.members import Members
from solver.structures.designed.reliability import failure_given, form

ROOF = {"leading": "snow", "leading_share": 0.5, "compared_variations": [0.2]}
STRESSES = ["uniaxial", "biaxial", "compression_bending"]


def project(**keys):
    return Project.from_data({"analyses": {"a": {"type": "design_situation", **keys}}})


def analyse(**keys):
    return run(project(**keys), "a")


def test_a_lognormal_strength_under_a_fixed_load_has_its_closed_form():
    fixed = {"bending": 0.2, "permanent": 0, "permanent_model": 0, "resistance_model": 0}
    result = analyse(permanent_share=1, variation=fixed)
    sigma = math.sqrt(math.log(1.04))
    assert result.beta == approx(math.log(1.35 * 1.3) / sigma - norm.ppf(0.05), abs=1e-5)
    assert result.alpha == approx({"bending": 1})
    assert result.process.beta == approx(result.beta, abs=0.01)
    assert result.required_gamma_M == approx(math.exp(sigma * (3.8 + norm.ppf(0.05))) / 1.35, abs=1e-4)


@pytest.mark.parametrize("stress", STRESSES)
def test_the_integrated_loads_agree_with_simulated_pulses(stress):
    member = Members.of(DesignSituation(stress=stress, leading="snow", leading_share=0.4, gamma_M=0.55))
    z, rng, n = member.z[0], np.random.default_rng(1), 200_000

    def maximum(cov, share, count):
        scale = cov * math.sqrt(6) / math.pi
        return gumbel_r.rvs(1 + scale * (math.log(share) - np.euler_gamma), scale, (count, n), random_state=rng)

    vertical = 0.5 + 0.2 * np.vstack([maximum(0.25, 0.1, 10), np.zeros(n)])
    wind = 0.3 * np.vstack([maximum(0.16, 300 / 18250, 10), maximum(0.16, 15250 / 18250, 1)])
    bending, compression = z / math.sqrt(1.0625), z / math.sqrt(1.04)  # the medians, at u = 0
    utilisation = {
        "uniaxial": (vertical + wind) / bending,
        "biaxial": np.maximum(vertical + 1.4 * wind, 0.7 * vertical + 2 * wind) / bending,
        "compression_bending": (vertical / compression) ** 2 + wind / 3 / bending,
    }[stress]
    pf = np.mean(utilisation.max(axis=0) > 1)
    assert 0.01 < pf < 0.99
    assert failure_given(member, np.zeros((10, 1)))[0] == approx(pf, abs=4 * math.sqrt(pf * (1 - pf) / n))


def test_the_partial_factors_found_meet_the_target():
    first = analyse(**ROOF, target_beta=3.3)
    assert analyse(**ROOF, gamma_M=first.required_gamma_M).beta == approx(3.3, abs=1e-3)
    assert analyse(**ROOF, gamma_M=first.process.required_gamma_M, seed=2).process.beta == approx(3.3, abs=0.015)


def test_every_curve_passes_through_the_result():
    result = analyse(**ROOF, permanent_share=0.63, variation={"bending": 0.2})
    curves = (result.over_permanent_share, 0.63), (result.over_leading_share, 0.5), (result.over_variation, 0.2)
    for curve, own in curves:
        at = curve.x.index(own)
        assert curve.beta[at] == approx(result.beta, abs=1e-4)
        assert curve.required_gamma_M[at] == approx(result.required_gamma_M, abs=1e-4)
        assert {name: curve.alpha[name][at] for name in result.alpha} == approx(result.alpha, abs=1e-3)
        assert [own[at] for own in curve.branches.values()] == approx([b.beta for b in result.branches], abs=1e-3)
    assert result.compared[0].curve.beta == approx(result.over_permanent_share.beta)


def test_a_target_that_only_form_reaches_is_flagged():
    result = analyse(**ROOF, stress="biaxial", target_beta=3.7)
    assert "full pulse process gives 3.5" in result.warnings[0]
    assert "Full pulse process" in "\n".join(result.lines())


def test_results_repeat_on_any_number_of_threads_and_survive_saving():
    one, two = (run(project(**ROOF), "a", threads=n).model_copy(update={"seconds": 0.0}) for n in (1, 2))
    assert one == two == DesignSituationResult.model_validate(one.to_data())


def test_a_run_can_be_stopped():
    stop = Event()
    with pytest.raises(Cancelled):
        run(project(**ROOF), "a", lambda share, words: share > 0.5 and stop.set(), stop)


def test_bad_input_is_named():
    with pytest.raises(InputError, match="pulse_days: a pulse of 4000 days"):
        project(leading="snow", pulse_days=4000)
    with pytest.raises(InputError, match="variation › bending: must be at most"):
        project(variation={"bending": 25})
    result = analyse(stress="compression_bending", correlation=0.99, variation={"bending": 0.6, "compression": 0.01})
    assert result.bad_input and "correlation" in result.error


@settings(max_examples=25)
@given(
    st.builds(
        DesignSituation,
        stress=st.sampled_from(STRESSES),
        leading=st.sampled_from(["snow", "imposed"]),
        combination=st.sampled_from(["ferry_borges", "turkstra"]),
        permanent_share=st.floats(0, 1),
        leading_share=st.floats(0, 1),
        aspect=st.floats(0.5, 6),
    ),
    st.floats(0.1, 0.4),
)
def test_form_converges_and_a_larger_partial_factor_raises_beta(situation, cov):
    found = form(Members.of(situation, bending_cov=cov, gamma_M=[1.0, 1.3, 1.8]), Control())
    assert np.all(np.diff(found.beta) > 0)
    assert np.linalg.norm(found.alphas[:, 0], axis=1) == approx(1)
