"""The package's own exceptions, and its way to warn."""

import importlib
import sys
import warnings
from collections.abc import Iterable
from types import ModuleType

# What an error for a missing end or value ends with. A file's reader puts its own words for it.
TO_SKIP = "; to leave such rows out, pass skip_missing=True to Graph"


class NodeNotFound(KeyError):
    """A query names a node that the graph does not have."""

    def __str__(self) -> str:
        # KeyError would put the message in quotes.
        return Exception.__str__(self)


class GraphFileError(ValueError):
    """A file cannot be read as a graph.

    The message names the file, the line if there is one, and the cause.

    Attributes
    ----------
    file : str
    line : int or None
        Counted from 1.
    """

    def __init__(self, file: str, line: int | None, cause: str) -> None:
        super().__init__(file, line, cause)
        self.file = file
        self.line = line

    def __str__(self) -> str:
        place = self.file if self.line is None else f"{self.file}, line {self.line}"
        return f"{place}: {self.args[2]}"


def nearest(name: str, known: Iterable[object]) -> str:
    """What an error for an unknown name ends with: the one that may have been meant, if any."""
    import difflib

    folded = {other.casefold(): other for other in known if isinstance(other, str)}
    close = difflib.get_close_matches(name.casefold(), folded, n=1, cutoff=0.5)
    return f"; did you mean {folded[close[0]]!r}?" if close else ""


def warn(message: str) -> None:
    """Warn at the line that called the package."""
    level, frame = 1, sys._getframe()
    while frame.f_back and frame.f_globals.get("__name__", "").partition(".")[0] in _INSIDE:
        level, frame = level + 1, frame.f_back
    warnings.warn(message, stacklevel=level)


_INSIDE = ("beadstring", "contextlib")


def import_extra(module: str, extra: str, purpose: str) -> ModuleType:
    """Import an optional dependency, or say how to install it."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        package = module.partition(".")[0]
        raise ImportError(
            f"{purpose} needs {package}: run `pip install {package}`, "
            f"or install beadstring with its extra: `pip install 'beadstring[{extra}]'`"
        ) from error
