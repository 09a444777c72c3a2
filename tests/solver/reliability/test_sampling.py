from threading import Event

import numpy as np
import pytest
from scipy.special import ndtr

from solver.control import Cancelled, Control, NoResult
from solver.reliability.sampling import Mixture, adapt, estimate, result_fields

ONE = Control(threads=1)


def beyond(*levels):
    return lambda u: np.array([u[0] > level for level in levels], dtype=float)


def shifted(*shifts):
    return Mixture(np.array([(0.0, 0.0), *shifts]), np.array([0.1, *[0.9 / len(shifts)] * len(shifts)]))


def test_conditional_probabilities_of_several_outputs():
    levels = np.array([[4.0], [6.0], [7.0]])
    sampled = estimate(lambda u: ndtr(u[0] - levels), 2, shifted((2, 0), (3.5, 0)), 0.01, None, 1, ONE)
    assert sampled.converged and np.all(sampled.error <= 0.01 * sampled.mean)
    assert np.all(abs(sampled.mean - ndtr(-levels[:, 0] / 2**0.5)) < 4 * sampled.error)


def test_only_the_watched_outputs_must_converge():
    sampled = estimate(beyond(1, 9), 1, None, 0.05, None, 1, ONE, watch=lambda means: means > 0, shown=0)
    assert sampled.converged and sampled.samples < 10_000
    assert (sampled.history[-1].samples, sampled.history[-1].pf) == (sampled.samples, sampled.mean[0])


def test_threads_do_not_change_the_digits():
    runs = [estimate(beyond(4), 2, shifted((4, 0)), 0.004, None, 7, Control(threads=n)) for n in (1, 2, 5)]
    assert len({(run.mean[0], run.error[0], run.samples, run.history) for run in runs}) == 1


def test_a_few_failures_do_not_end_the_run():
    sampled = estimate(beyond(3.5), 1, None, 0.9, None, 1, ONE)
    assert sampled.mean[0] * sampled.samples >= 30


def test_effort_is_capped_and_said():
    fields = result_fields(estimate(beyond(3), 1, None, 1e-3, None, 1, ONE, cost=1e-3))
    assert fields["samples"] < 60_000 and not fields["converged"]
    assert "short of the 0.001" in fields["warnings"][0]


def test_no_failure_under_a_mixture_gives_no_bound():
    with pytest.raises(NoResult):
        result_fields(estimate(beyond(9), 2, shifted((1, 0)), None, 1000, 1, ONE))


@pytest.mark.parametrize("threads", [1, 2])
def test_progress_rises_and_stop_ends_the_run(threads):
    stop, shares = Event(), []

    def progress(share, words):
        shares.append(share)
        if len(shares) == 25:
            stop.set()

    with pytest.raises(Cancelled):
        estimate(beyond(3), 1, None, None, 10**12, 1, Control(progress, stop, threads))
    assert len(shares) == 25 and shares == sorted(set(shares))


def test_adapt_finds_the_centre_and_drops_what_never_fails():
    tuned = adapt(beyond(5), shifted((4, 1), (0, -5)), 1, ONE, rounds=3)
    assert tuned.shifts[:2] == pytest.approx(np.array([[0, 0], [5.19, 0]]), abs=0.2)
    assert tuned.weights == pytest.approx([0.1, 0.89, 0.01], abs=0.01)
