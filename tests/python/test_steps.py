"""The steps of the guarded workloads stay near their figures, which are the same on every machine.

Run as a script, this writes the figures of the installed package.
"""

import inspect
import json
import re
from pathlib import Path

import pytest
from guarded import METHODS, SUM, WORKLOADS

import beadstring as bs
from beadstring._queries.sums import checked

FIGURES = Path(__file__).with_name("steps.json")
ON_ONE_THREAD = {name: work for name, work in WORKLOADS.items() if work.threads == 1}


def steps(work):
    def of_listing(listing):
        if work.ask == SUM:
            return listing._steps_of_sum(checked(listing._recipe, "factor", by=work.by))
        return listing._steps_of(work.ask, work.size)

    return sum(map(of_listing, work.listings(work.graph())))


@pytest.mark.parametrize("name", ON_ONE_THREAD)
def test_the_steps_are_near_their_figure(name):
    """Too few fail as well, so that a gain cannot be lost again unseen."""
    figure = json.loads(FIGURES.read_text())[name]
    assert figure / 1.2 < steps(WORKLOADS[name]) < figure * 1.2


def test_every_method_has_a_workload():
    source = (Path(__file__).parents[2] / "src/plan/method.rs").read_text("utf-8")
    methods = re.findall(
        r"(?m)^    (\w+),$", source.partition("pub enum Method {")[2].partition("}")[0]
    )
    assert sorted(methods) == sorted(work.name for work in METHODS)


def test_every_condition_has_a_workload():
    options = {*inspect.signature(bs.cycles).parameters, *inspect.signature(bs.paths).parameters}
    spellings = {"graph", "output", "through_edge"}
    used = {name for work in WORKLOADS.values() for name in getattr(work.query, "keywords", ())}
    assert options - spellings - {*inspect.signature(bs.Graph).parameters} <= used


if __name__ == "__main__":
    figures = {name: steps(work) for name, work in ON_ONE_THREAD.items()}
    FIGURES.write_text(json.dumps(figures, indent=2) + "\n")
