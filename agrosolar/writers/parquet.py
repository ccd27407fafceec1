"""Parquet, with the units and each station's model in its metadata."""

import json
from collections.abc import Mapping
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

from agrosolar.version import VERSION
from agrosolar.writers.columns import units
from agrosolar.writers.converted import Description

FORMAT_VERSION = 1
# A dictionary is slow to build, and these gain nothing by one: they never repeat, or always do.
_WITHOUT_DICTIONARY = {
    *("date", "latitude", "longitude", "elevation_m"),
    *("radiation_mj", "radiation_low_mj", "radiation_high_mj", "estimated_mj"),
    *("diffuse_mj", "beam_mj", "et0_mm"),
}


class ParquetFile:
    """Written a table at a time. The first table sets the columns."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._writer: pq.ParquetWriter | None = None

    def add(self, table: pa.Table) -> None:
        if self._writer is None:
            names = table.column_names
            self._writer = pq.ParquetWriter(
                str(self._path),
                table.schema,
                use_dictionary=[name for name in names if name not in _WITHOUT_DICTIONARY],
                column_encoding={"date": "DELTA_BINARY_PACKED"} if "date" in names else None,
                write_statistics=["station", "date"],
                store_schema=False,  # so that text reads back as text, not as categories
            )
        self._writer.write_table(table)

    def close(self, models: Mapping[str, Description]) -> None:
        """``models`` describes each station's model."""
        if self._writer is None:
            return
        unit_of = units()
        content = {
            "format_version": FORMAT_VERSION,
            "version": VERSION,
            "units": {name: unit_of[name] for name in self._writer.schema.names if name in unit_of},
            "models": _grouped(models),
        }
        self._writer.add_key_value_metadata({"agrosolar": json.dumps(content)})
        self._writer.close()


def _grouped(models: Mapping[str, Description]) -> list[Description]:
    """Stations that share a model are listed under it."""
    groups: dict[str, Description] = {}
    previous = None
    for station, model in models.items():
        if model is not previous:  # its text is long, and most stations have the one before's
            group = groups.setdefault(repr(model), model | {"stations": []})
            previous = model
        group["stations"].append(station)
    return list(groups.values())
