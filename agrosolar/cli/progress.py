"""A progress bar with the rate and the time left."""

import time

from rich.console import Console
from rich.progress import BarColumn, Progress, TaskID, TaskProgressColumn, TimeRemainingColumn

QUIET_SECONDS = 0.5  # a shorter run needs no bar
SECONDS_TO_REDRAW = 0.1


class ProgressBar:
    """A line for each stage, on standard error. It vanishes when it is closed."""

    def __init__(self) -> None:
        self._display = Progress(
            "{task.description}",
            BarColumn(),
            TaskProgressColumn(),
            "{task.fields[rate]}",
            TimeRemainingColumn(),
            "left",
            console=Console(stderr=True),
            transient=True,
            redirect_stdout=False,
            auto_refresh=False,  # which takes a thread, beside which no process may be forked
        )
        self._lines: dict[str, TaskID] = {}
        self._begun = self._stage_begun = self._updated = self._drawn = time.monotonic()

    def update(self, stage: str, done: float, total: float) -> None:
        if stage not in self._lines:
            self._lines[stage] = self._display.add_task(stage, total=total, rate="")
            self._stage_begun = self._updated
        self._updated = time.monotonic()
        seconds = max(self._updated - self._stage_begun, 1e-3)
        unit = "MB" if stage == "Reading" else "million days"
        rate = f"{done / 1e6 / seconds:,.1f} {unit}/s"
        self._display.update(self._lines[stage], completed=done, rate=rate)
        if self._updated - self._begun > QUIET_SECONDS and done < total:
            self._display.start()
        if self._display.live.is_started and self._updated - self._drawn > SECONDS_TO_REDRAW:
            self._drawn = self._updated
            self._display.refresh()

    def close(self) -> None:
        if self._display.live.is_started:
            self._display.stop()
