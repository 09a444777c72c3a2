import os

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

import pytest
from hypothesis import settings
from hypothesis.internal.conjecture import providers

from projects.storage import EXAMPLES, open_project

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")
# Hypothesis mixes in constants from the modules imported so far, which would make examples depend on the tests' order.
providers._get_local_constants = providers.Constants


@pytest.fixture(scope="session")
def truss():
    return open_project(EXAMPLES / "king-post-truss.kingpost").project


@pytest.fixture(scope="session")
def beam():
    return open_project(EXAMPLES / "glulam-beam.kingpost").project


@pytest.fixture(scope="session")
def purlin():
    return open_project(EXAMPLES / "purlin-formula.kingpost").project
