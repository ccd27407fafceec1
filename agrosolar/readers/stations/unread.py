"""A file that lacks a variable which the others have may hold it under an unknown heading."""

from collections.abc import Sequence

import numpy as np

from agrosolar.errors import some
from agrosolar.kernels import Floats
from agrosolar.readers.sources.source import Source
from agrosolar.readers.stations.merging import file_numbers
from agrosolar.weather.notes import NoteKind
from agrosolar.weather.record import Origin, Record

_NEEDED = ("sunshine", "radiation", "tmax", "tmin", "rain")


class UnreadColumns:
    def __init__(self, origins: Sequence[Origin], sources: Sequence[Source]) -> None:
        # For each file under suspicion: the variables that it lacks, and the headings in question.
        self._suspects: dict[int, dict[str, list[str]]] = {}
        for name in _NEEDED:
            having = [
                origin for origin in origins if name in origin.headings and not origin.gridded
            ]
            something_else = {heading for origin in having for heading in origin.unread}
            for number, origin in enumerate(origins if having else ()):
                if sources[number].name or _does_without(origin, name):
                    continue
                headings = [heading for heading in origin.unread if heading not in something_else]
                if headings:
                    self._suspects.setdefault(number, {})[name] = headings

    def tell(self, record: Record, days: Floats, places: Floats) -> None:
        """Note each such file on whose dates no other file has the variable.

        ``days`` and ``places`` are those of the rows as they were read.
        """
        if not self._suspects:
            return
        for number in sorted(record.origins.keys() & self._suspects.keys()):
            on_its_dates = np.isin(record.days, days[file_numbers(places) == number])
            for name, headings in self._suspects[number].items():
                lacking = np.isnan(record[name][on_its_dates])
                if lacking.size and lacking.all():
                    quoted = some((f'"{heading}"' for heading in headings), 6)
                    record.note(
                        NoteKind.DOUBT,
                        f"{record.origins[number].label} has no column of {name}, "
                        f"as other files do, and {quoted} went unread. "
                        f"If {name} is there, pass --column {name}=HEADING.",
                    )


def _does_without(origin: Origin, name: str) -> bool:
    """Many stations have sunshine and no radiation."""
    return name in origin.headings or (name == "radiation" and "sunshine" in origin.headings)
