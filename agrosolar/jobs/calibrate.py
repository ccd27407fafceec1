"""The job of ``calibrate``: fit each station's measured radiation."""

from pathlib import Path

from agrosolar.calibration import fit
from agrosolar.calibration.file import Calibration, as_json
from agrosolar.calibration.station import StationFit
from agrosolar.jobs import runs
from agrosolar.jobs.outcomes import Run
from agrosolar.options import Fitting, Inputs, Reading
from agrosolar.parallel import Mapper, ordered_map
from agrosolar.readers.archive import Archive, Progress
from agrosolar.weather.notes import NoteKind
from agrosolar.weather.record import Record
from agrosolar.writers.staging import write_file


def calibrate(
    inputs: Inputs,
    reading: Reading,
    fitting: Fitting,
    *,
    output: Path | None = None,
    progress: Progress | None = None,
    mapper: Mapper = ordered_map,
) -> tuple[dict[str, StationFit], Run]:
    """A station's fit changes nothing else, so ``mapper`` may run it in another process."""
    fit.check_options(fitting)

    def fit_station(record: Record) -> StationFit:
        fitted = fit.fit_station(record, fitting)
        for text in fitted.notes:
            record.note(NoteKind.DOUBT, text)
        return fitted

    run = Run()
    with Archive(inputs, reading, progress, mapper=mapper) as archive:
        found = runs.each_checked(archive, run, "Fitting", fit_station)
        fits = {fitted.site.station: fitted for fitted in found}
    if output:
        write_file(output, as_json(Calibration(fits)), archive.paths)
        run.written.append(output)
    return fits, run
