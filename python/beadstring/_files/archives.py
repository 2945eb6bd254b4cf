"""Unpacks a file as it is read, and holds an archive to a limit on how far it may expand."""

import bz2
import gzip
import io
import lzma
import re
import zipfile
import zlib
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import chain
from pathlib import PurePosixPath
from typing import IO, Any, NamedTuple

from beadstring._base.errors import GraphFileError
from beadstring._files.source import Source

BLOCK = 1 << 16

# An archive may expand to this many times its size, or to this many bytes if that is more.
_MOST_RATIO = 200
_ALWAYS_ALLOWED = 128 << 20
# Past this size, what expands too far is held back unread until it is known to keep the limit.
_TRIFLE = 4 << 20

_STREAMS: dict[bytes, Callable[[Any], Any]] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh[1-9]1AY&SY": bz2.open,
    rb"\xfd7zXZ\x00": lzma.open,
}


class Content(NamedTuple):
    # The name to tell the format by: for a zip, that of the file inside.
    name: str
    blocks: Iterator[bytes]


class Workbook(NamedTuple):
    data: bytes


def unpack(source: Source, stream: IO[bytes], name: str) -> Content | Workbook:
    counted = _Counted(stream)
    with _explained(source):
        first = counted.peek()
        if first.startswith((b"PK\3\4", b"PK\5\6")):
            return _unzip(source, counted.readall(), False)
        for magic, open_stream in _STREAMS.items():
            if re.match(magic, first):
                blocks = _blocks(source, open_stream(io.BufferedReader(counted)))
                return _within(source, _limited(source, blocks, counted), name)
    return Content(name, _blocks(source, counted))


def _within(source: Source, blocks: Iterator[bytes], name: str) -> Content | Workbook:
    """One archive may hold a workbook, but no other archive: the limit would multiply."""
    first = next(blocks, b"")
    if any(re.match(magic, first) for magic in _STREAMS):
        raise source.error(None, "this is an archive within an archive; unpack the outer one")
    if first.startswith(b"PK\3\4"):
        return _unzip(source, b"".join(chain([first], blocks)), True)
    return Content(name, chain([first], blocks))


def _unzip(source: Source, data: bytes, is_nested: bool) -> Content | Workbook:
    with _explained(source):
        archive = zipfile.ZipFile(io.BytesIO(data))
        members = [
            member
            for member in archive.infolist()
            if not member.is_dir()
            and not re.search(r"(^|/)(__MACOSX/|\.DS_Store)", member.filename)
        ]
        # A member cannot unpack to more than it declares.
        size = sum(member.file_size for member in members)
        if size > max(_ALWAYS_ALLOWED, 0 if is_nested else _MOST_RATIO * len(data)):
            raise _too_far(source)
        names = [member.filename for member in members]
        if "xl/workbook.xml" in names:
            return Workbook(data)
        if "content.xml" in names or "xl/workbook.bin" in names:
            raise source.error(None, "this is an ods or xlsb spreadsheet; save it as xlsx or CSV")
        if names and all(name.endswith(".npy") for name in names):
            raise source.error(
                None, "this is a NumPy archive; load it, and pass the array to Graph"
            )
        if is_nested:
            raise source.error(None, "this is an archive within an archive; unpack the outer one")
        graphs = [m for m in members if not re.match(r"readme|licen[cs]e", _stem(m.filename))]
        if len(members) != 1 and len(graphs) != 1:
            cause = f"the zip holds {len(names)} files, {names[:5]}; unpack it, and name one"
            raise source.error(None, cause)
        member = (graphs or members)[0]
        return _within(source, _blocks(source, archive.open(member)), member.filename)


def _stem(name: str) -> str:
    return PurePosixPath(name).stem.lower()


def _blocks(source: Source, stream: Any) -> Iterator[bytes]:
    while True:
        with _explained(source):
            block = stream.read(BLOCK)
        if not block:
            return
        yield block


def _limited(source: Source, blocks: Iterator[bytes], packed: "_Counted") -> Iterator[bytes]:
    """Unpacking is far faster than reading a graph, so a refusal need not wait for the reader."""
    held: deque[bytes] = deque()
    size = 0
    for block in blocks:
        size += len(block)
        held.append(block)
        if size <= max(_TRIFLE, _MOST_RATIO * packed.count):
            while held:
                yield held.popleft()
        elif size > _ALWAYS_ALLOWED:
            raise _too_far(source)
    yield from held


def _too_far(source: Source) -> Exception:
    limit = f"{_ALWAYS_ALLOWED >> 20} MiB, or {_MOST_RATIO} times its size if that is more"
    return source.error(None, f"the archive expands past the limit of {limit}; unpack it yourself")


@contextmanager
def _explained(source: Source) -> Iterator[None]:
    try:
        yield
    except EOFError as error:
        raise source.error(None, "the archive is truncated") from error
    except (gzip.BadGzipFile, zlib.error, lzma.LZMAError, zipfile.BadZipFile) as error:
        raise source.error(None, f"the archive is damaged: {error}") from error
    except OSError as error:
        raise source.error(None, f"the file cannot be read: {error}") from error
    # zipfile raises these for passwords, unknown methods, and offsets or names that are damaged.
    except (RuntimeError, ValueError, OverflowError, IndexError) as error:
        if isinstance(error, GraphFileError):
            raise
        raise source.error(None, f"the archive cannot be opened: {error}") from error


class _Counted(io.RawIOBase):
    """A stream whose first block can be looked at, since a pipe cannot seek."""

    def __init__(self, stream: IO[bytes]) -> None:
        self._stream, self._first = stream, io.BytesIO()
        self.count = 0

    def peek(self) -> bytes:
        self._first = io.BytesIO(self._stream.read(BLOCK))
        return self._first.getvalue()

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        data = self._first.read(len(buffer)) or self._stream.read(len(buffer))
        buffer[: len(data)] = data
        self.count += len(data)
        return len(data)
