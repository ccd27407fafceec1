"""The stages of one station, in order: (read,) check, estimate, fill, and add what was asked."""

from agrosolar.calibration.selection import Choice, Selector
from agrosolar.errors import UsageError, unknown
from agrosolar.kernels import sun
from agrosolar.models import apply, diffuse, evaporation
from agrosolar.options import Estimating, Writing
from agrosolar.weather import checks, gaps
from agrosolar.weather.notes import NoteKind
from agrosolar.weather.record import DAILY, Record
from agrosolar.writers.converted import Converted

ADDITIONS = ("geometry", "estimate", "diffuse", "et0")
_GEOMETRY = {
    "declination": sun.DECLINATION,
    "sunset_angle": sun.SUNSET_ANGLE,
    "daylength": sun.DAY_LENGTH,
    "extraterrestrial": sun.EXTRATERRESTRIAL,
}


def checked(record: Record) -> Record:
    """The record with only sound measurements in it."""
    checks.forget_estimates(record)
    checks.check(record)
    return record


class Pipeline:
    """With ``converted``, a table's estimates stand, and only its holes are estimated."""

    def __init__(
        self, estimating: Estimating, writing: Writing, *, crop: bool, converted: bool = False
    ) -> None:
        for name in set(estimating.add) - set(ADDITIONS):
            raise unknown("addition", name, ADDITIONS)
        if estimating.diffuse_model not in (None, *diffuse.DIFFUSE_MODELS):
            raise unknown("diffuse model", estimating.diffuse_model, diffuse.DIFFUSE_MODELS)
        choices = [choice for choice in gaps.LONG_GAPS if choice != "leave" or not crop]
        if writing.long_gaps not in (None, *choices):
            raise unknown("way with long gaps", writing.long_gaps, choices)
        if (writing.max_gap or 0) < 0:
            raise UsageError("--max-gap must be 0 or more.")
        self._selector, self._crop, self._converted = Selector(estimating), crop, converted
        self._estimating, self._writing = estimating, writing

    def run(self, record: Record) -> Converted:
        if self._crop and record.step != DAILY:
            raise record.error(
                f"its rows are {record.step}, and a crop model needs the weather of every day. "
                "Convert a daily series, or write these to CSV or Parquet."
            )
        if self._converted:
            checks.check(record)
        else:
            checked(record)
        choice = self._selector.choose(record)
        apply.estimate(record, choice.model, choice.fallback)
        record = self._fill(record)
        self._add(record, choice)
        return Converted(record, choice.model.name, choice.model, choice.fallback)

    def _fill(self, record: Record) -> Record:
        max_gap, long_gaps = self._writing.max_gap, self._writing.long_gaps
        if self._crop or (max_gap is not None and record.step == DAILY):
            max_gap = gaps.DEFAULT_MAX_GAP if max_gap is None else max_gap
            return gaps.fill(record, max_gap, long_gaps or "error", crop=self._crop)
        if max_gap is not None or long_gaps:
            record.note(
                NoteKind.REMARK,
                "No gaps were filled: in a table that takes --max-gap and daily rows.",
            )
        return record

    def _add(self, record: Record, choice: Choice) -> None:
        add, diffuse_model = self._estimating.add, self._estimating.diffuse_model
        if "estimate" not in add:
            del record.values["estimated"]
        if "geometry" in add:
            convention = choice.model.convention
            record.values |= {n: record.geometry(q, convention) for n, q in _GEOMETRY.items()}
        if "diffuse" in add or diffuse_model:
            diffuse.add_diffuse(record, diffuse_model, choice.diffuse)
        if "et0" in add:
            record.values["et0"] = evaporation.reference_et(record)
