"""What a known source declares on top of the one table reader."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from math import nan

from agrosolar.kernels import Bools, Ints
from agrosolar.readers.tables.table import Cells, Table
from agrosolar.weather.record import Site

Derived = Callable[[Cells, Ints], Bools]  # of the cells and their days: true where not measured


@dataclass(frozen=True)
class Source:
    name: str = ""
    signature: str = ""  # a pattern for the lines above the table, then "HEADINGS:" and those
    # For each role, a pattern of its headings and their unit. Of several, the first found wins.
    # With none, the headings are recognised as in any table.
    columns: tuple[tuple[str, str, str], ...] = ()
    monthly: bool = False
    split_days: bool = False  # a date has several rows, each with some of the variables
    date_format: str | None = None
    missing: tuple[float, ...] = ()
    zero: Mapping[str, float] = field(default_factory=dict)  # codes for a trace or for "none"
    words: Mapping[str, float] = field(default_factory=dict)  # cells that stand for a number
    usable_marks: str = ""  # a pattern of the marks after a number that leave it usable
    unusable_marks: str = ""
    quality: Callable[[Table, int], int | None] = lambda table, column: None  # its flag's column
    usable_quality: tuple[str, ...] = ()
    wind_height: float = nan
    station_digits: int = 0  # numbers are padded with zeros to this length
    station_list: str = ""  # a pattern of the files beside it that give coordinates
    sites: Callable[[Table], list[Site]] = lambda table: []  # those that the file itself describes
    parts: Callable[[Table], dict[str, list[int]]] | None = None  # stations side by side
    derived: Callable[[Table, dict[str, int]], tuple[list[int], Derived] | None] | None = None
    rank: Callable[[Table], float] = lambda table: 0
