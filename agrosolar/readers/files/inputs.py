"""From the names that a user gives to files, and from a file to its bytes."""

import glob
import io
import os
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property, partial
from pathlib import Path
from typing import IO

from agrosolar.errors import InputError
from agrosolar.options import PathLike
from agrosolar.readers.files import limits

_ENDING = (
    r"\.(csv|tsv|tab|txt|dat|prn|asc|xls[xmb]?|ods|parquet|pq|wth|met|dly|pen|agmip|json|zip|gz)"
)
_YEAR = r"\.\d{3,4}"  # the ending of CABO's and STICS's files
_TABLE = re.compile(rf"({_ENDING}|{_YEAR})$", re.I)
_ENDINGS = re.compile(rf"({_ENDING})+$|{_YEAR}(\.gz)?$", re.I)
_MAYBE_TABLE = re.compile(rf"(\.json|\.pen|{_YEAR})$", re.I)
_COMPANION = re.compile(
    r"metadat|readme|liesmich|beschreibung|terms.of.use|licen[cs]e|^key(daily|monthly)|^~\$"
    r"|^(manifest\.csv|sources\.txt|elements\.txt)$",
    re.I,
)
_DAMAGE = (OSError, EOFError, zlib.error, zipfile.BadZipFile, NotImplementedError, RuntimeError)


class Folder:
    """The files that lie together, on disk or in an archive. It is listed and searched once."""

    def __init__(self, list_files: Callable[[], list["InputFile"]], outer: "Folder | None") -> None:
        self._list_files = list_files
        self._outer = outer  # the folder of the archive
        self._matches: dict[str, list[InputFile]] = {}

    @cached_property
    def _files(self) -> list["InputFile"]:
        return self._list_files()

    def matching(self, pattern: str) -> list["InputFile"]:
        if pattern not in self._matches:
            own = [file for file in self._files if re.search(pattern, file.name, re.I)]
            self._matches[pattern] = own + self._outer.matching(pattern) if self._outer else own
        return self._matches[pattern]


@dataclass
class InputFile:
    """A file on disk or in an archive."""

    label: str
    size: int
    opener: Callable[[], IO[bytes]]
    path: Path  # on disk: the file itself, or the archive that holds it
    named: bool = False  # by the user, and not merely found in a folder
    folder: Folder | None = None  # a pipe has none
    packed: int = 0  # its size in an archive

    @cached_property
    def name(self) -> str:
        return self.label.replace("\\", "/").rpartition("/")[2]

    @property
    def stem(self) -> str:
        return _ENDINGS.sub("", self.name) or self.name

    @property
    def is_on_disk(self) -> bool:
        return self.folder is not None and not self.packed

    @property
    def may_be_other(self) -> bool:
        """It was found by an ending that files of many other kinds have too."""
        return not self.named and bool(_MAYBE_TABLE.search(self.name))

    @cached_property
    def magic(self) -> bytes:
        """Its first four bytes, which tell the binary formats."""
        with self.open() as stream:
            return stream.read(4)

    @contextmanager
    def open(self) -> Iterator[IO[bytes]]:
        try:
            with self.opener() as stream:
                yield stream
        except _DAMAGE as error:
            cause = getattr(error, "strerror", None) or error
            raise InputError(
                f"{self.label}: cannot be read ({cause}). Check its permissions, or fetch it again."
            ) from None

    def blocks(self, size: int) -> Iterator[bytes]:
        with self.open() as stream:
            if self.packed:
                yield from self._unpacked_blocks(stream, size)
            else:
                yield from _whole_lines(stream, min(size, self.size or size))

    def _unpacked_blocks(self, stream: IO[bytes], size: int) -> Iterator[bytes]:
        """A zip states its members' sizes. A gzip is judged by what it has used up so far."""
        most = min(most_unpacked(self.packed), limits.UNPACKED_BYTES)
        gzipped = getattr(stream, "fileobj", None)
        if not gzipped and self.size > most:
            raise self.too_large(most)
        total = 0
        while block := stream.read(size):
            total += len(block)
            limit = min(most, most_unpacked(gzipped.tell())) if gzipped else most
            if total > limit:
                raise self.too_large(limit)
            yield block

    def seekable(self) -> IO[bytes]:
        """For a format that must jump about. What is packed goes to memory first."""
        if not self.packed:
            return self.opener()
        whole = io.BytesIO()
        for block in self.blocks(1 << 23):
            whole.write(block)
            if whole.tell() > limits.IN_MEMORY_BYTES:
                raise self.too_large(limits.IN_MEMORY_BYTES)
        whole.seek(0)
        return whole

    def too_large(self, limit: int) -> InputError:
        return InputError(
            f"{self.label}: unpacks to more than {limit >> 20:,} MB, "
            "the limit for a file of its kind and size. "
            "If it is genuine, unpack it yourself or save it as CSV."
        )

    def beside(self, pattern: str) -> list["InputFile"]:
        """The files of such names in its folder, and in the folders of the archives around it."""
        return self.folder.matching(pattern) if self.folder else []


def most_unpacked(packed: int) -> int:
    return max(limits.FREELY_UNPACKED, packed * limits.UNPACKED_RATIO)


def _whole_lines(stream: IO[bytes], size: int) -> Iterator[bytes]:
    """Blocks that run on to the end of a line, so that none need be joined to the next."""
    while True:
        start = stream.tell()
        stream.seek(start + size - 1)
        rest_of_line = stream.readline(1 << 16)
        stream.seek(start)
        block = stream.read(size + max(len(rest_of_line) - 1, 0))
        if not block:
            return
        yield block


def is_table(name: str) -> bool:
    """Whether a file of this name, found in a folder or an archive, is worth opening."""
    return not name.startswith(".") and bool(_TABLE.search(name)) and not _COMPANION.search(name)


def find(inputs: Sequence[PathLike], output: Path | None = None) -> list[InputFile]:
    """Expand files, folders and globs. A folder of output is not searched."""
    disk = _Disk(skipped=output.resolve() if output else None)
    found: dict[str, InputFile] = {}
    for given in inputs:
        for file in disk.expanded(os.path.expanduser(given)):
            found.setdefault(os.path.realpath(file.path), file)
    return list(found.values())


class _Disk:
    """Hands out files that share one Folder for each folder."""

    def __init__(self, skipped: Path | None) -> None:
        self._skipped = skipped
        self._folders: dict[Path, Folder] = {}

    def expanded(self, text: str) -> list[InputFile]:
        named = os.path.lexists(text)
        paths = [Path(text)] if named else sorted(map(Path, glob.glob(text, recursive=True)))
        if not paths:
            raise InputError(f"{text}: there is no such file or folder. Check the name.")
        files: list[InputFile] = []
        for path in paths:
            if path.is_dir():
                files += map(self._file, self._tables_under(path))
            elif named and path.exists() and not path.is_file():
                files.append(_pipe(path))
            elif named or not _COMPANION.search(path.name):
                files.append(self._file(path, named))
        if not files:
            raise InputError(f"{text}: holds no table (CSV, text, spreadsheet, Parquet or zip).")
        return files

    def _tables_under(self, top: Path) -> Iterator[Path]:
        for parent, folders, names in os.walk(top):
            folders[:] = sorted(name for name in folders if self._is_searched(Path(parent, name)))
            yield from (Path(parent, name) for name in sorted(names) if is_table(name))

    def _is_searched(self, folder: Path) -> bool:
        return not folder.name.startswith(".") and folder.resolve() != self._skipped

    def _file(self, path: Path, named: bool = False) -> InputFile:
        parent = path.parent
        if parent not in self._folders:
            self._folders[parent] = Folder(partial(self._files_in, parent), outer=None)
        size = path.stat().st_size if path.is_file() else 0
        return InputFile(
            _label(path), size, lambda: path.open("rb"), path, named, self._folders[parent]
        )

    def _files_in(self, folder: Path) -> list[InputFile]:
        return [self._file(path) for path in sorted(folder.iterdir())]


def _label(path: Path) -> str:
    return os.fsencode(path).decode(errors="replace")


def _pipe(path: Path) -> InputFile:
    """A pipe can be read only once, so it is kept in memory."""
    with path.open("rb") as pipe:
        data = pipe.read(limits.IN_MEMORY_BYTES + 1)
    if len(data) > limits.IN_MEMORY_BYTES:
        raise InputError(f"{_label(path)}: too much for a pipe. Save it as a file first.")
    return InputFile(_label(path), len(data), partial(io.BytesIO, data), path, named=True)
