"""Turns the bytes of a file into lines of text: decodes them, and holds lines to their limit.

Everything is done in one pass over small blocks, so that a pipe can be read, and a bad file is
refused before memory is spent on it.
"""

import codecs
import io
import re
from collections.abc import Iterator
from itertools import chain, islice

from beadstring._files.source import Source

LONGEST_LINE = 1 << 20
COMMENT_MARKS = ("#", "%")

# The mark of little-endian UTF-32 starts with that of UTF-16, so it comes first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}


class Text:
    """A file's text. It can be gone through once: as blocks, as lines, or whole."""

    def __init__(self, source: Source, blocks: Iterator[bytes]) -> None:
        self.source = source
        self._lines_decoded = 0
        decoded = self._decoded(blocks, source.encoding)
        first = list(islice(decoded, 3))
        # The first blocks, to tell the format by, and whether they are all.
        self.start, self.is_short = "".join(first).lstrip("\ufeff"), len(first) < 3 or not first[2]
        if not self.start:
            raise source.error(None, "the file is empty")
        if len(re.findall(r"[\x01-\x08\x0e-\x19]", self.start)) > 8 + len(self.start) / 16:
            raise source.error(None, "this is a binary file, not text")
        self.blocks = chain([self.start], decoded)

    def start_lines(self) -> list[str]:
        """The whole lines of `start`."""
        lines = self.start.removesuffix("\x1a").split("\n")
        return lines if self.is_short else lines[:-1]

    def first_lines(self) -> list[str]:
        """Some of those, without comments and blank ones."""
        return list(islice(filter(_has_content, self.start_lines()), 200))

    def whole(self) -> str:
        return "".join(self.blocks)

    def content_lines(self) -> Iterator[tuple[int, str]]:
        """The lines that are no comments and not blank, with their numbers."""
        return (row for row in enumerate(self.lines(), 1) if row[1].lstrip()[:1] not in "#%")

    def lines(self) -> Iterator[str]:
        """The lines, without their ends."""
        return chain.from_iterable(self._lists_of_lines())

    def _lists_of_lines(self) -> Iterator[list[str]]:
        rest, count = "", 0
        for block in self.blocks:
            lines = (rest + block).split("\n")
            # A block is shorter than the limit, so only a line that began earlier can pass it.
            if len(lines[0].encode(errors="replace")) > LONGEST_LINE:
                raise self.source.error(count + 1, "the line is longer than the limit of 1 MiB")
            rest = lines.pop()
            count += len(lines)
            yield lines
        # DOS ended a file with Ctrl-Z.
        yield [rest.removesuffix("\x1a")]

    def _decoded(self, blocks: Iterator[bytes], encoding: str | None) -> Iterator[str]:
        first = next(blocks, b"")
        encoding = encoding or _marked_encoding(first)
        # While all is ASCII, the choice between UTF-8 and a code page can wait.
        is_open, option = encoding is None, self.source.option("encoding")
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
                    guess = f"not UTF-8, so read as Windows-1252; if that is wrong, pass {option}"
                    self.source.warn(self._line_of(error), guess)
            except UnicodeError as error:
                cause = f"the text cannot be decoded ({error}); pass the right {option}"
                raise self.source.error(self._line_of(error), cause) from None
            is_open = is_open and text.isascii()
            text = line_ends.decode(text, final=not block)
            self._refuse_binary(text)
            self._lines_decoded += text.count("\n")
            yield text

    def _refuse_binary(self, text: str) -> None:
        if "\0" in text:
            raise self.source.error(None, "this is a binary file, not text")

    def _line_of(self, error: UnicodeError) -> int:
        before = error.object[: error.start] if isinstance(error, UnicodeDecodeError) else b""
        return self._lines_decoded + max(before.count(b"\n"), before.count(b"\r")) + 1


def _has_content(line: str) -> bool:
    return line.lstrip()[:1] not in "#%"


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
