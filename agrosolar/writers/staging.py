"""Files appear whole or not at all: written under another name, and renamed at the very end."""

import errno
import os
import re
import shutil
import tempfile
import time
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from threading import Lock

from agrosolar.errors import InputError

_PREFIX = ".agrosolar-"


class Staging:
    """Files for one folder. They reach it only if the ``with`` block ends without an error."""

    def __init__(self, folder: Path, inputs: Iterable[Path] = ()) -> None:
        self.folder = folder
        self._inputs = {_identity(path) for path in inputs} - {None}
        self._parts: dict[str, tuple[Path, Path]] = {}
        self._lock = Lock()

    def __enter__(self) -> "Staging":
        self._made = [p for p in (self.folder, *self.folder.parents) if not p.exists()]
        try:
            self.folder.mkdir(parents=True, exist_ok=True)
            _sweep(self.folder)
            self._temporary = Path(
                tempfile.mkdtemp(prefix=f"{_PREFIX}{os.getpid()}-", dir=self.folder)
            )
        except OSError as error:
            raise OSError(error.errno, error.strerror, str(self.folder)) from None
        return self

    def part(self, name: str) -> Path:
        """Where to write what will have this name."""
        final = self.folder / name
        if _identity(final) in self._inputs:
            raise InputError(
                f"{final} is an input, and is never overwritten. Choose another output."
            )
        if final.is_dir():
            raise OSError(errno.EISDIR, os.strerror(errno.EISDIR), str(final))
        with self._lock:
            if name.casefold() in self._parts:
                raise InputError(f"{final}: two stations would share this name. Rename one.")
            part = self._temporary / f"{len(self._parts)}.part"
            self._parts[name.casefold()] = part, final
        return part

    def write(self, files: dict[str, bytes]) -> None:
        """All of these files or, if a name is refused, none."""
        for part, data in [(self.part(name), data) for name, data in files.items()]:
            part.write_bytes(data)

    def __exit__(self, kind: type | None, error: BaseException | None, trace: object) -> None:
        try:
            for part, final in self._parts.values() if error is None else ():
                if part.exists():
                    _replace(part, final)
        finally:
            shutil.rmtree(self._temporary, ignore_errors=True)
            for folder in self._made:
                with suppress(OSError):
                    folder.rmdir()  # only if it has stayed empty
        if isinstance(error, OSError) and (not error.filename or _PREFIX in str(error.filename)):
            raise OSError(error.errno, error.strerror or str(error), str(self.folder)) from None


def write_file(path: Path, data: bytes, inputs: Iterable[Path] = ()) -> None:
    with Staging(path.parent, inputs) as staging:
        staging.write({path.name: data})


def _identity(path: Path) -> tuple[int, int] | None:
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_dev, status.st_ino


def _replace(part: Path, final: Path) -> None:
    if final.exists() and not final.is_file():  # a pipe or a device is written to, not replaced
        with part.open("rb") as source, final.open("wb") as target:
            shutil.copyfileobj(source, target)
        return
    with suppress(OSError):
        shutil.copymode(final, part)
    os.replace(part, final)


def _sweep(folder: Path) -> None:
    """Remove what killed runs have left."""
    for path in folder.glob(f"{_PREFIX}*"):
        owner = re.fullmatch(rf"{_PREFIX}(\d{{1,9}})-\w+", path.name)
        if owner and not _running(int(owner[1]), path):
            shutil.rmtree(path, ignore_errors=True)


def _running(process: int, path: Path) -> bool:
    try:
        if os.name != "posix":  # there, signal 0 is not a mere question
            return time.time() - path.stat().st_mtime < 86400
        os.kill(process, 0)
    except OSError as error:
        return isinstance(error, PermissionError)
    return True
