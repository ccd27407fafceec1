"""The job of ``read``: the input as one table in our columns and units, not yet checked."""

import pyarrow as pa

from agrosolar.jobs import runs
from agrosolar.jobs.outcomes import Outcome, Run
from agrosolar.options import Inputs, Reading
from agrosolar.readers.archive import Archive
from agrosolar.weather.record import Record
from agrosolar.writers.arrow import Part, one_table
from agrosolar.writers.columns import columns


def read(inputs: Inputs, reading: Reading) -> tuple[pa.Table, Run]:
    run = Run()
    with Archive(inputs, reading) as archive:

        def tabulate(record: Record) -> tuple[Outcome, Part]:
            table = columns(record, archive.variables)
            return Outcome.of_record(record), Part(table, record.days.size)

        return one_table(runs.each_batch(archive, run, "Reading", tabulate, one_table=True)), run
