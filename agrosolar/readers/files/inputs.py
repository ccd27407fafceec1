"""From the names a user gives to streams of bytes. Archives are read in place."""

import glob
import gzip
import io
import os
import re
import zipfile
import zlib
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path, PurePosixPath
from typing import IO, cast

from agrosolar.errors import InputError
from agrosolar.options import PathLike
from agrosolar.readers.files import limits

_TABLES = r"\.(csv|tsv|tab|txt|dat|prn|asc|xls[xmb]?|ods|parquet|pq|wth|met|zip|gz)$"
_COMPANIONS = (
    r"metadat|readme|liesmich|beschreibung|terms.of.use|licen[cs]e|^key(daily|monthly)|^~\$"
    r"|^(manifest\.csv|sources\.txt|elements\.txt)$"
)
_DAMAGE = (OSError, EOFError, zlib.error, zipfile.BadZipFile, NotImplementedError)


@dataclass
class InputFile:
    """A file on disk or in an archive."""

    label: str
    size: int
    opener: Callable[[], IO[bytes]]
    path: Path  # on disk: the file itself, or the archive that holds it
    named: bool = False  # by the user, and not merely found in a folder
    siblings: Callable[[], Iterable["InputFile"]] = field(default=tuple)
    packed: int = 0  # its size in an archive

    @property
    def name(self) -> str:
        return re.split(r"[/\\]", self.label)[-1]

    @property
    def stem(self) -> str:
        return re.sub(f"({_TABLES[:-1]})+$", "", self.name, flags=re.I) or self.name

    @contextmanager
    def open(self) -> Iterator[IO[bytes]]:
        try:
            with self.opener() as stream:
                yield stream
        except (*_DAMAGE, RuntimeError) as error:
            cause = getattr(error, "strerror", None) or error
            raise InputError(
                f"{self.label}: cannot be read ({cause}). Check its permissions, or fetch it again."
            ) from None

    def blocks(self, size: int) -> Iterator[bytes]:
        most = min(_most_unpacked(self.packed), limits.UNPACKED_BYTES)
        total = 0
        with self.open() as stream:
            while block := stream.read(size):
                total += len(block)
                if self.packed and total > most:
                    raise self.too_large(most)
                yield block

    def head(self, size: int) -> bytes:
        with self.open() as stream:
            return stream.read(size)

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
            f"{self.label}: unpacks to more than {limit >> 20:,} MB, the limit for a file of its "
            "kind and size. If it is genuine, unpack it yourself or save it as CSV."
        )

    def beside(self, pattern: str) -> list["InputFile"]:
        return [file for file in self.siblings() if re.search(pattern, file.name, re.I)]


def _most_unpacked(packed: int) -> int:
    return max(limits.FREELY_UNPACKED, packed * limits.UNPACKED_RATIO)


def find(inputs: Sequence[PathLike], output: Path | None = None) -> list[InputFile]:
    """Expand files, folders and globs. A folder of output is not searched."""
    found: dict[Path, InputFile] = {}
    skipped = output.resolve() if output else None
    for given in inputs:
        text = os.path.expanduser(given)
        named = os.path.lexists(text)
        paths = [Path(text)] if named else sorted(map(Path, glob.glob(text, recursive=True)))
        if not paths:
            raise InputError(f"{text}: there is no such file or folder. Check the name.")
        files = []
        for path in paths:
            if path.is_dir():
                files += [_on_disk(p) for p in _walk(path, skipped) if _is_table(p.name)]
            elif named or not re.search(_COMPANIONS, path.name, re.I):
                files.append(_on_disk(path, named))
        if not files:
            raise InputError(f"{text}: holds no table (CSV, text, spreadsheet, Parquet or zip).")
        for file in files:
            found.setdefault(file.path.resolve(), file)
    return list(found.values())


def _walk(folder: Path, skipped: Path | None) -> Iterator[Path]:
    for parent, folders, names in os.walk(folder):
        folders[:] = sorted(
            f for f in folders if f[0] != "." and Path(parent, f).resolve() != skipped
        )
        yield from (Path(parent, name) for name in sorted(names))


def _is_table(name: str) -> bool:
    wanted = name[0] != "." and re.search(_TABLES, name, re.I)
    return bool(wanted) and not re.search(_COMPANIONS, name, re.I)


def _on_disk(path: Path, named: bool = False) -> InputFile:
    def siblings() -> Iterator[InputFile]:
        return (_on_disk(other) for other in sorted(path.parent.iterdir()))

    label = os.fsencode(path).decode(errors="replace")
    if named and path.exists() and not path.is_file():  # a pipe can be read only once
        with path.open("rb") as pipe:
            data = pipe.read(limits.IN_MEMORY_BYTES + 1)
        if len(data) > limits.IN_MEMORY_BYTES:
            raise InputError(f"{label}: too much for a pipe. Save it as a file first.")
        return InputFile(label, len(data), partial(io.BytesIO, data), path, named)
    size = path.stat().st_size if path.is_file() else 0
    return InputFile(label, size, lambda: path.open("rb"), path, named, siblings)


def unpacked(file: InputFile, depth: int = 0) -> Iterator[InputFile]:
    """The file itself, or the tables inside it if it is a gzip or zip archive."""
    magic = file.head(4)
    if magic[:2] != b"\x1f\x8b" and magic not in (b"PK\x03\x04", b"PK\x05\x06"):
        yield file
        return
    if depth == limits.ZIP_DEPTH:
        raise InputError(f"{file.label}: archives are nested too deeply. Unpack it yourself.")
    if magic[:2] == b"\x1f\x8b":
        inner = replace(file, opener=partial(_gunzip, file), packed=file.packed or file.size)
        yield from unpacked(inner, depth + 1)
        return
    with file.open():  # turns damage into our own error
        members = _members(file)
    if any(m.name in ("workbook.xml", "workbook.bin", "content.xml") for m in members):
        _check_workbook(file, members)
        yield file
        return
    tables = [m for m in members if _is_table(m.name) and "__MACOSX" not in m.label]
    if not tables:
        raise InputError(f"{file.label}: holds no table (CSV, text, spreadsheet or Parquet).")
    for member in tables:
        yield from unpacked(member, depth + 1)


def _gunzip(file: InputFile) -> IO[bytes]:
    packed = file.opener()
    stream = gzip.GzipFile(fileobj=packed)
    stream.myfileobj = packed  # type: ignore[assignment]  # closed with the stream
    return cast(IO[bytes], stream)


def _members(file: InputFile) -> list[InputFile]:
    archive = zipfile.ZipFile(
        file.seekable() if file.packed or not file.path.is_file() else file.path
    )
    entries = sorted((e for e in archive.infolist() if not e.is_dir()), key=lambda e: e.filename)
    if len(entries) > limits.ZIP_MEMBERS:
        raise InputError(f"{file.label}: holds over {limits.ZIP_MEMBERS:,} files. Split it.")
    members: list[InputFile] = []

    def siblings(folder: PurePosixPath) -> list[InputFile]:
        near = [m for m in members if PurePosixPath(m.label).parent == folder]
        return near + list(file.siblings())

    for entry in entries:
        label = f"{file.label}/{entry.filename}"
        near = partial(siblings, PurePosixPath(label).parent)
        packed = max(entry.compress_size, 1)
        opener = partial(archive.open, entry)
        members.append(InputFile(label, entry.file_size, opener, file.path, False, near, packed))
    return members


def _check_workbook(file: InputFile, members: list[InputFile]) -> None:
    """A workbook is loaded whole, and a sheet as a full rectangle however few cells it has."""
    most = min(_most_unpacked(file.size), limits.IN_MEMORY_BYTES)
    if sum(member.size for member in members) > most:
        raise file.too_large(most)
    for member in members:
        if "worksheets/" in member.label and member.name.endswith(".xml"):
            text = b"".join(member.blocks(1 << 23))
            letters = set(re.findall(rb'<c r="([A-Z]+)', text)) or {b"A"}
            last = re.match(rb'<c r="[A-Z]+(\d+)', text[text.rfind(b'<c r="') :][:30])
            columns = max(sum((c - 64) * 26**i for i, c in enumerate(n[::-1])) for n in letters)
            if last and columns * int(last[1]) > limits.SHEET_CELLS:
                raise InputError(
                    f"{file.label}: a sheet spans over {limits.SHEET_CELLS:,} cells. Delete the "
                    "stray cells far from the table, or save it as CSV."
                )
