"""The solver's thread."""

import threading

import pytest

from gui.worker import Job, Rank, Worker


@pytest.fixture
def worker(qapp):
    worker = Worker()
    yield worker
    worker.close()


def test_an_urgent_job_goes_first_and_the_other_starts_again(worker, qtbot):
    begun, answers = threading.Event(), []

    def patient(control):
        if not begun.is_set():
            begun.set()
            control.cancel.wait()
            control.check()
        return "estimate"

    def keep(answer):
        answers.append((answer, threading.current_thread() is threading.main_thread()))

    worker.submit(Job(Rank.ESTIMATE, patient, keep, keep))
    begun.wait()
    worker.submit(Job(Rank.RUN, lambda control: "run", keep, keep))
    qtbot.waitUntil(lambda: len(answers) == 2)
    assert answers == [("run", True), ("estimate", True)]


def test_a_withdrawn_job_never_answers(worker, qtbot):
    finished, answers = threading.Event(), []
    job = worker.submit(Job(Rank.RUN, lambda control: finished.set(), answers.append, answers.append))
    finished.wait()
    worker.withdraw(job)
    worker.submit(Job(Rank.RUN, lambda control: 1 / 0, answers.append, answers.append))
    qtbot.waitUntil(lambda: bool(answers))
    assert [type(answer) for answer in answers] == [ZeroDivisionError]
