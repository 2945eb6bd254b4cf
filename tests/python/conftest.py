import signal
from importlib.util import find_spec

import pytest
from hypothesis import HealthCheck, settings
from support import SPECIAL, Missing

from beadstring import _core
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


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call(item):
    """Skips the cases that need a library which this interpreter lacks."""
    for value in getattr(item, "funcargs", {}).values():
        if isinstance(value, Missing):
            value()
    try:
        return (yield)
    except Exception as error:
        if "pygraphviz" in str(error) and not find_spec("pygraphviz"):
            pytest.skip("pygraphviz is not installed")
        raise


@pytest.fixture
def tune():
    """Change the plans of the queries made from here on.

    The test fails unless, of the methods that each call forces, one has run by its end. That does
    not hold for a call that says that they need not apply.
    """
    forced = set()

    def change(*, need_not_apply=False, **tuning):
        recipe.TUNING.clear()
        recipe.TUNING.update(tuning)
        if tuning.get("forcing") and not need_not_apply:
            forced.add(frozenset(tuning["forcing"]))

    _core.methods_that_ran()
    yield change
    change()
    ran = set(_core.methods_that_ran())
    assert not [sorted(methods) for methods in forced if not methods & ran], "these never ran"


@pytest.fixture(params=[{}, {"without": SPECIAL, "kernel_vertices": 0}], ids=["fast paths", "none"])
def either_plan(request, tune):
    tune(**request.param)
