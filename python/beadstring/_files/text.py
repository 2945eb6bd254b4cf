"""Turns a file into lines of text: unpacks it, decodes it, and holds it to the limits.

Everything is done in one pass over small blocks, so that a pipe can be read, and a bad file is
refused before memory is spent on it.
"""

import bz2
import codecs
import gzip
import io
import lzma
import re
import sys
import warnings
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from itertools import chain
from pathlib import Path
from typing import Any

from beadstring._errors import GraphFileError

LONGEST_LINE = 1 << 20
_BLOCK = 1 << 16

_ARCHIVES: dict[bytes, Callable[[Any], Any]] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh[1-9]1AY&SY": bz2.open,
    rb"\xfd7zXZ\x00": lzma.open,
}
# The mark of little-endian UTF-32 starts with that of UTF-16, so it comes first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}


@contextmanager
def opened(name: str, stream: io.BufferedIOBase | None, encoding: str | None) -> Iterator["Text"]:
    if encoding is not None:
        try:
            "a".encode(encoding)
        except (LookupError, TypeError):
            raise ValueError(f"encoding {encoding!r} is not a known text encoding") from None
    with ExitStack() as stack:
        try:
            source = stream or stack.enter_context(Path(name).open("rb"))
        except OSError as error:
            raise GraphFileError(name, None, error.strerror or str(error)) from error
        yield Text(name, source, encoding)


class Text:
    """A file that is being read. It can be gone through once, as blocks or as lines."""

    def __init__(self, name: str, stream: io.BufferedIOBase, encoding: str | None) -> None:
        self.name = name
        self._lines_decoded = 0
        self._guesses: set[str] = set()
        blocks = self._decoded(self._unpacked(stream), encoding)
        # The first block, to tell the format by.
        self.start = next(blocks, "").lstrip("\ufeff")
        if not self.start:
            raise self.error(None, "the file is empty")
        if len(re.findall(r"[\x01-\x08\x0e-\x19]", self.start)) > 8 + len(self.start) / 16:
            raise self.error(None, "this is a binary file, not text")
        self.blocks = chain([self.start], blocks)

    def error(self, line: int | None, cause: str) -> GraphFileError:
        return GraphFileError(self.name, line, cause)

    def warn(self, line: int | None, guess: str) -> None:
        """Tell the caller of `read_graph` of a guess, once."""
        if guess in self._guesses:
            return
        self._guesses.add(guess)
        package = str(Path(__file__).parent.parent)
        level, frame = 1, sys._getframe()
        while frame.f_back and frame.f_code.co_filename.startswith(package):
            level, frame = level + 1, frame.f_back
        warnings.warn(str(self.error(line, guess)), stacklevel=level)

    def lines(self) -> Iterator[str]:
        """The lines, without their ends."""
        return chain.from_iterable(self._lists_of_lines())

    def _lists_of_lines(self) -> Iterator[list[str]]:
        rest, count = "", 0
        for block in self.blocks:
            lines = (rest + block).split("\n")
            # A block is shorter than the limit, so only a line that began earlier can pass it.
            if len(lines[0].encode(errors="replace")) > LONGEST_LINE:
                raise self.error(count + 1, "the line is longer than the limit of 1 MiB")
            rest = lines.pop()
            count += len(lines)
            yield lines
        # DOS ended a file with Ctrl-Z.
        yield [rest.removesuffix("\x1a")]

    def _unpacked(self, stream: io.BufferedIOBase) -> Iterator[bytes]:
        try:
            block = stream.read(_BLOCK)
            for magic, open_archive in _ARCHIVES.items():
                if re.match(magic, block):
                    stream = open_archive(io.BufferedReader(_Rewound(block, stream)))
                    block = stream.read(_BLOCK)
                    break
            while block:
                yield block
                block = stream.read(_BLOCK)
        except EOFError as error:
            raise self.error(None, "the archive is truncated") from error
        except (gzip.BadGzipFile, zlib.error, lzma.LZMAError) as error:
            raise self.error(None, f"the archive is damaged: {error}") from error
        except OSError as error:
            raise self.error(None, f"the file cannot be read: {error}") from error

    def _decoded(self, blocks: Iterator[bytes], encoding: str | None) -> Iterator[str]:
        first = next(blocks, b"")
        encoding = encoding or _marked_encoding(first)
        # While all is ASCII, the choice between UTF-8 and a code page can wait.
        is_open = encoding is None
        decoder = codecs.getincrementaldecoder(encoding or "utf-8")()
        line_ends = io.IncrementalNewlineDecoder(None, translate=True)
        for block in chain([first], blocks, [b""]):
            waiting = decoder.getstate()[0]
            try:
                try:
                    text = decoder.decode(block, final=not block)
                except UnicodeDecodeError as error:
                    # A file that has some UTF-8 in it is damaged, and in no code page.
                    if not (is_open and error.object.decode(errors="ignore").isascii()):
                        raise
                    is_open, decoder = False, codecs.getincrementaldecoder("cp1252")()
                    self._refuse_binary(block.decode("latin-1"))
                    text = decoder.decode(waiting + block)
                    guess = "not UTF-8, so read as Windows-1252; if that is wrong, pass encoding="
                    self.warn(self._line_of(error), guess)
            except UnicodeError as error:
                cause = f"the text cannot be decoded ({error}); pass the right encoding="
                raise self.error(self._line_of(error), cause) from None
            is_open = is_open and text.isascii()
            text = line_ends.decode(text, final=not block)
            self._refuse_binary(text)
            self._lines_decoded += text.count("\n")
            yield text

    def _refuse_binary(self, text: str) -> None:
        if "\0" in text:
            hint = "; unpack it, or export it as CSV" if text.startswith("PK\3\4") else ""
            raise self.error(None, f"this is a binary file, not text{hint}")

    def _line_of(self, error: UnicodeError) -> int:
        before = error.object[: error.start] if isinstance(error, UnicodeDecodeError) else b""
        return self._lines_decoded + max(before.count(b"\n"), before.count(b"\r")) + 1


def _marked_encoding(start: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if start.startswith(mark):
            return encoding
    # UTF-16 without a mark: an edge list is mostly ASCII, which leaves every other byte zero.
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if (
        len(start) % 2 == 0
        and max(even, odd) > len(start) / 4
        and min(even, odd) <= len(start) / 64
    ):
        return "utf-16-be" if even > odd else "utf-16-le"
    declared = re.match(
        rb"<\?xml[^>]*encoding=[\"']((?:iso-8859|windows)-\d+)", start, re.IGNORECASE
    )
    if declared:
        try:
            return codecs.lookup(declared[1].decode()).name
        except LookupError:
            pass
    return None


class _Rewound(io.RawIOBase):
    """A stream with its first bytes put back. A pipe cannot seek."""

    def __init__(self, first: bytes, rest: io.BufferedIOBase) -> None:
        self._first, self._rest = io.BytesIO(first), rest

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        return self._first.readinto(buffer) or self._rest.readinto(buffer)
