import signal

import pytest
from hypothesis import HealthCheck, settings
from support import SPECIAL

from beadstring._queries import recipe

# A shell has background jobs ignore Ctrl-C, and Python then sets no handler for the tests to raise.
signal.signal(signal.SIGINT, signal.default_int_handler)

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    max_examples=300,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture
def tune():
    """Change the plans of the queries made from here on."""

    def change(**tuning):
        recipe.TUNING.clear()
        recipe.TUNING.update(tuning)

    yield change
    change()


@pytest.fixture(params=[{}, {"without": SPECIAL, "kernel_vertices": 0}], ids=["fast paths", "none"])
def either_plan(request, tune):
    tune(**request.param)
