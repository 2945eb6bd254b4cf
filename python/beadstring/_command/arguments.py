"""The flags of the command, and its help."""

import argparse
import re
import sys
import textwrap
from collections.abc import Sequence
from datetime import timedelta
from fractions import Fraction
from typing import Any, NoReturn

from beadstring import _files
from beadstring._core import VERSION
from beadstring._queries import KINDS

_EPILOG = f"""formats:
{textwrap.fill(", ".join(_files.FORMATS), 78, initial_indent="  ", subsequent_indent="  ")}

examples:
  beadstring cycles lines.csv --max-length 6
  beadstring paths grid.graphml Aachen Bonn --count
  beadstring cycles ledger.csv --directed --time booked --window 7d
"""


# argparse takes any start of a flag that is unique. A start that once was must go on working,
# though later flags begin alike.
_EARLIER = (
    "columns count directed encoding format header help json kind lengths limit longest "
    "max-length max-weight min-length multigraph no-header sample seed shortest-first through "
    "undirected weight"
)
_STARTS = [
    (f"--{flag[:end]}", f"--{flag}") for flag in _EARLIER.split() for end in range(1, len(flag))
]
_SHORT = {
    start: flag for start, flag in _STARTS if sum(start == other for other, _ in _STARTS) == 1
} | {"--st": "--strict"}
_RULES = {
    "total": "bound the sum of a result's values",
    "step": "bound each value less the one before, which for dates is a span",
    "ratio": "bound each value divided by the one before",
    "spread": "bound the greatest value less the least, which for dates is a span",
}
# Before a word that starts with a dash, this keeps argparse from taking it for a flag.
_NO_FLAG = " "
_SECONDS = {"w": 604_800, "d": 86_400, "h": 3600, "min": 60, "m": 60, "s": 1}
_NANOSECONDS = {"ms": 10**6, "us": 1000, "ns": 1} | {
    unit: 10**9 * s for unit, s in _SECONDS.items()
}


def parse(arguments: Sequence[str]) -> argparse.Namespace:
    end = arguments.index("--") if "--" in arguments else len(arguments)
    words: list[str] = []
    for word in arguments[:end]:
        flag, equals, value = word.partition("=")
        # argparse would take a number such as -1e-4 for a flag.
        if words[-1:] in (["--min-weight"], ["--max-weight"]) and re.match(r"-[\d.i]", word):
            words[-1] += f"={word}"
        elif len(words) > 1 and _is_rule(words[-2]) and re.match(r"-[\d.i]", word):
            words.append(_NO_FLAG + word)
        else:
            words.append(_SHORT.get(flag, flag) + equals + value)
    return make_parser().parse_args([*words, *arguments[end:]])


def _is_rule(flag: str) -> bool:
    return len(flag) > 2 and any(f"--{kind}".startswith(flag) for kind in _RULES)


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
        _add_rules(command)
        _add_times(command)
        _add_patterns(command)
        for flag, text in (
            ("--min-length", "only results of at least N edges"),
            ("--max-length", "only results of at most N edges"),
            ("--limit", "stop after N results"),
        ):
            command.add_argument(flag, metavar="N", type=_natural, help=text)
        for flag, word in (("--min-weight", "least"), ("--max-weight", "most")):
            command.add_argument(
                flag, metavar="X", type=_number, help=f"only results of at {word} this weight"
            )
        command.add_argument(
            "--with-weights", action="store_true", help="print the weight after each result"
        )
        command.add_argument(
            "--distinct",
            action="store_true",
            help="give each list of nodes once, whatever parallel edges it has",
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
    absent = ("min_weight", "max_weight", "seed", "time", "node_type", "node_types", "edge_type")
    basis.set_defaults(**dict.fromkeys(absent), rules=[])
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
    group.add_argument(
        "--through-any",
        metavar="NODE",
        nargs="+",
        action="extend",
        help="only results that pass at least one of these",
    )


class _AddRule(argparse.Action):
    """Notes the flag without its dashes, the name of the values, and the rule's bounds."""

    def __call__(
        self, parser: argparse.ArgumentParser, options: Any, words: Any, flag: str | None = None
    ) -> None:
        kind, (name, text) = self.const, (word.removeprefix(_NO_FLAG) for word in words)
        read = _signed_span if kind in ("step", "spread") else _number
        texts = ["", text] if kind == "spread" else text.split(":")
        try:
            if len(texts) != 2 or not any(texts):
                raise argparse.ArgumentTypeError(f"must be MIN:MAX, MIN: or :MAX, not {text!r}")
            least, most = (read(bound) if bound else None for bound in texts)
        except argparse.ArgumentTypeError as error:
            raise argparse.ArgumentError(self, str(error)) from None
        options.rules = [*options.rules, (kind, name, least, most)]


def _add_rules(command: argparse.ArgumentParser) -> None:
    group = command.add_argument_group(
        "rules on the column or attribute NAME; MIN or MAX may be left out"
    )
    for kind, text in _RULES.items():
        group.add_argument(
            f"--{kind}",
            dest="rules",
            default=[],
            const=kind,
            nargs=2,
            metavar=("NAME", "MAX" if kind == "spread" else "MIN:MAX"),
            action=_AddRule,
            help=text,
        )


def _add_times(command: argparse.ArgumentParser) -> None:
    group = command.add_argument_group(
        "time; a span is a number, or for dates such as 7d, 12h or 1h30m"
    )
    group.add_argument(
        "--time",
        metavar="NAME",
        help="the name of the times, or their column from 0; say time if they have neither",
    )
    group.add_argument(
        "--window", metavar="SPAN", type=_span, help="the most time from the first edge to the last"
    )
    group.add_argument(
        "--max-wait", metavar="SPAN", type=_span, help="the most time from one edge to the next"
    )
    group.add_argument(
        "--strict",
        action=argparse.BooleanOptionalAction,
        default=True,
        help="whether an edge must be later than the last, or only no earlier",
    )


def _add_patterns(command: argparse.ArgumentParser) -> None:
    group = command.add_argument_group("patterns, such as 'Drug Gene{1,2} Disease'")
    for item in ("node", "edge"):
        group.add_argument(
            f"--{item}-type", metavar="NAME", help=f"the column or attribute of the {item}s' types"
        )
        group.add_argument(
            f"--{item}-pattern", metavar="PATTERN", help=f"only results whose {item}s' types match"
        )
    group.add_argument(
        "--node-types", metavar="FILE", help="a table with a label and its type in each row"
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
        help="the name of the weights, or their column from 0; say weight if they have neither",
    )
    group.add_argument("--multigraph", action="store_true", help="keep repeated edges")
    group.add_argument(
        "--skip-missing", action="store_true", help="leave out rows that lack an end or a value"
    )


def _number(text: str) -> float:
    try:
        return int(text) if text.removeprefix("-").isdecimal() else float(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"must be a number, not {text!r}") from None


def _span(text: str) -> Any:
    units = "|".join(sorted(_NANOSECONDS, key=len, reverse=True))
    part = rf"(\d{{1,20}}(?:\.\d{{1,20}})?) ?({units}) ?"
    if not re.fullmatch(f"(?:{part})+", text):
        try:
            return _number(text)
        except argparse.ArgumentTypeError:
            cause = f"must be a number, or have units among {', '.join(_NANOSECONDS)}, not {text!r}"
            raise argparse.ArgumentTypeError(cause) from None
    total = int(sum(Fraction(count) * _NANOSECONDS[unit] for count, unit in re.findall(part, text)))
    if total % 1000 and total < 2**63:
        import numpy

        return numpy.timedelta64(total, "ns")
    return timedelta(microseconds=min(total // 1000, 2**63))


def _signed_span(text: str) -> Any:
    return -_span(text[1:]) if text.startswith("-") else _span(text)


def _natural(text: str) -> int:
    if not text.isdecimal():
        raise argparse.ArgumentTypeError(f"must be a whole number, 0 or more, not {text!r}")
    return min(int(text), sys.maxsize)
