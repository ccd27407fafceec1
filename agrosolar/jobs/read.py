"""The job of ``read``: the input as one table in our columns and units, not yet checked."""

import pyarrow as pa

from agrosolar.jobs import runs
from agrosolar.jobs.outcomes import Outcome, Run
from agrosolar.options import Inputs, Reading
from agrosolar.readers.archive import Archive
from agrosolar.weather.record import Record
from agrosolar.writers.columns import columns
from agrosolar.writers.parquet import Part, one_table


def read(inputs: Inputs, reading: Reading) -> tuple[pa.Table, Run]:
    run = Run()
    with Archive(inputs, reading) as archive:

        def tabulate(record: Record) -> tuple[Outcome, Part]:
            return Outcome.of_record(record), (columns(record, archive.variables), record.days.size)

        return one_table(runs.each_batch(archive, run, "Reading", tabulate, one_table=True)), run
