"""Where the output goes, and in which format."""

from dataclasses import dataclass
from math import isfinite
from pathlib import Path

from agrosolar.errors import UsageError, unknown
from agrosolar.options import PathLike, Writing
from agrosolar.writers.dssat import VERSIONS
from agrosolar.writers.formats import BY_ENDING, CROP_FORMATS, TABLE_FORMATS


@dataclass(frozen=True)
class Target:
    path: Path
    format: str
    folder: bool
    options: Writing

    @property
    def crop(self) -> bool:
        return self.format in CROP_FORMATS


def target(given: PathLike, options: Writing) -> Target:
    """Decide the format, and whether the output is a file or a folder."""
    path, formats = Path(given), (*TABLE_FORMATS, *CROP_FORMATS)
    ending, printed = path.suffix.lower(), str(given) == "-"
    folder = path.is_dir() or str(given).endswith(("/", "\\"))
    by_ending = "csv" if printed else None if folder else BY_ENDING.get(ending)
    name = (options.to or by_ending or "").lower()
    if not name:
        raise UsageError(
            f'The name "{given}" does not say what to write. Add --to with one of: '
            f"{', '.join(formats)}."
        )
    if name not in formats:
        raise unknown("format", name, formats)
    crop = CROP_FORMATS.get(name)
    if by_ending not in (None, name) and not (crop and ending in crop.endings):
        raise UsageError(f'--to {name} does not go with the output "{given}". Change one of them.')
    if folder and not crop:
        raise UsageError(
            f'"{given}" is a folder, and {name} is one file. Name it, as in '
            f"{path / 'weather'}.{name}."
        )
    if options.yearly and not (crop and crop.yearly):
        raise UsageError("--yearly is for --to dssat and --to wofost.")
    if options.dssat_version not in VERSIONS:
        raise unknown("DSSAT version", options.dssat_version, VERSIONS)
    for option, value, low, high in (
        ("--tav", options.tav, -60, 50),
        ("--amp", options.amp, 0, 80),
    ):
        if value is not None and not (isfinite(value) and low <= value <= high):
            raise UsageError(f"{option} is {value:g}, and must be from {low} to {high} C.")
    folder = folder or bool(crop and ending not in crop.endings)
    if options.yearly and name == "wofost" and not folder:
        raise UsageError("--yearly writes a CABO file for each year. Give a folder as the output.")
    return Target(path, name, folder, options)
