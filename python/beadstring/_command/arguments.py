"""The flags of the command, and its help."""

import argparse
import sys
import textwrap
from collections.abc import Sequence
from typing import Any, NoReturn

from beadstring import _files
from beadstring._core import VERSION
from beadstring._queries import KINDS

_EPILOG = f"""formats:
{textwrap.fill(", ".join(_files.FORMATS), 78, initial_indent="  ", subsequent_indent="  ")}

examples:
  beadstring cycles lines.csv --max-length 6
  beadstring paths grid.graphml Aachen Bonn --count
"""


# argparse takes any start of a flag that is unique. These were, before later flags began alike.
_SHORT = {"--through"[:end]: "--through" for end in range(3, 9)}
_SHORT |= {"--e": "--encoding", "--u": "--undirected"}


def parse(arguments: Sequence[str]) -> argparse.Namespace:
    words = list(arguments)
    for i, word in enumerate(words[: words.index("--")] if "--" in words else words):
        flag, equals, value = word.partition("=")
        words[i] = _SHORT.get(flag, flag) + equals + value
    return make_parser().parse_args(words)


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise ValueError(f"{message} (see {self.prog} --help)")


def make_parser() -> argparse.ArgumentParser:
    shared: dict[str, Any] = {
        "epilog": _EPILOG,
        "formatter_class": argparse.RawDescriptionHelpFormatter,
    }
    summary = "List the simple cycles or paths of a graph."
    parser = _Parser(prog="beadstring", description=summary, **shared)
    parser.add_argument("--version", action="version", version=f"beadstring {VERSION}")
    commands = parser.add_subparsers(dest="command", required=True)

    def add_command(name: str, summary: str) -> argparse.ArgumentParser:
        command = commands.add_parser(name, help=summary, description=summary, **shared)
        command.add_argument("file", metavar="FILE", help="a graph file, or - for standard input")
        command.add_argument("--json", action="store_true", help="print a JSON array on each line")
        _add_reading(command)
        return command

    for name, summary in (
        ("cycles", "list the cycles"),
        ("paths", "list the paths from S to each T"),
        ("all-paths", "list the paths between any two nodes"),
    ):
        command = add_command(name, summary)
        if name == "paths":
            command.add_argument("source", metavar="S", help="with --sources, a target too")
            command.add_argument("targets", metavar="T", nargs="+").required = False
            command.add_argument(
                "--sources", metavar="S", nargs="+", action="extend", help="start at each of these"
            )
        _add_places(command)
        for flag, text in (
            ("--min-length", "only results of at least N edges"),
            ("--max-length", "only results of at most N edges"),
            ("--limit", "stop after N results"),
        ):
            command.add_argument(flag, metavar="N", type=_natural, help=text)
        command.add_argument(
            "--max-weight", metavar="X", type=_number, help="only results of at most this weight"
        )
        command.add_argument(
            "--kind",
            choices=KINDS if name == "cycles" else KINDS[:2],
            default="simple",
            help="only the results of this kind",
        )
        tally = command.add_mutually_exclusive_group()
        tally.add_argument(
            "--explain", action="store_true", help="print only what the query would take"
        )
        tally.add_argument("--count", action="store_true", help="print only the number of results")
        tally.add_argument(
            "--lengths", action="store_true", help="print each length and its number"
        )
        for what in ("nodes", "edges"):
            tally.add_argument(
                f"--used-{what}", action="store_true", help=f"print only the {what} of some result"
            )
        tally.add_argument("--sample", metavar="K", type=_natural, help="draw K results uniformly")
        tally.add_argument("--longest", action="store_true", help="print only a longest result")
        tally.add_argument(
            "--shortest-first", action="store_true", help="in order of weight, or else of length"
        )
        command.add_argument("--seed", metavar="N", type=int, help="the seed of --sample")
    basis = add_command("basis", "list a minimum cycle basis, the lightest cycle first")
    basis.set_defaults(max_weight=None, seed=None)
    return parser


def _add_places(command: argparse.ArgumentParser) -> None:
    group = command.add_argument_group("where results go; each can be given several times")
    for name, verb in (("through", "pass"), ("avoid", "avoid")):
        group.add_argument(
            f"--{name}", metavar="NODE", action="append", help=f"only results that {verb} NODE"
        )
        group.add_argument(
            f"--{name}-edge",
            f"--{name}-edges",
            dest=f"{name}_edges",
            nargs=2,
            metavar=("A", "B"),
            action="append",
            help=f"only results that {verb} the edge from A to B",
        )


def _add_reading(command: argparse.ArgumentParser) -> None:
    group = command.add_argument_group("reading")
    group.add_argument("--format", help="one of the formats below; by default, it is recognised")
    group.add_argument(
        "--columns", nargs=2, metavar=("A", "B"), help="the ends: names, or positions from 0"
    )
    group.add_argument(
        "--header",
        action=argparse.BooleanOptionalAction,
        help="whether a table starts with the names of its columns",
    )
    group.add_argument("--encoding", help="such as cp1251; by default, Unicode")
    direction = group.add_mutually_exclusive_group()
    for flag, value, text in (
        ("--directed", True, "read each pair as an arc from its first end to its second"),
        ("--undirected", False, "drop the directions that the file declares"),
    ):
        direction.add_argument(flag, dest="directed", action="store_const", const=value, help=text)
    group.add_argument(
        "--weight",
        metavar="NAME",
        help="the column or attribute of the weights; weight if it has no name",
    )
    group.add_argument("--multigraph", action="store_true", help="keep repeated edges")


def _number(text: str) -> float:
    try:
        return int(text) if text.isdecimal() else float(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"must be a number, not {text!r}") from None


def _natural(text: str) -> int:
    if not text.isdecimal():
        raise argparse.ArgumentTypeError(f"must be a whole number, 0 or more, not {text!r}")
    return min(int(text), sys.maxsize)
