"""Messages, tables, the progress bar and the exit status."""

import os
import re
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

import typer

from agrosolar.errors import InputError, UsageError

if TYPE_CHECKING:
    from agrosolar.jobs.outcomes import Run

BAD_INPUT, WRONG_CALL, PARTLY_DONE, INTERRUPTED = 1, 2, 3, 130
_SHOWN_NOTES = 12
_QUIET_SECONDS = 0.5  # a shorter run needs no progress bar


def _harmless(text: str, stream: Any) -> str:
    """A file's text must not steer the terminal, or fail on one that lacks its letters."""
    text = re.sub(r"[\0-\x08\x0b-\x1f\x7f-\x9f]", lambda sign: repr(sign[0])[1:-1], text)
    encoding = stream.encoding or "utf-8"
    return text.encode(encoding, "backslashreplace").decode(encoding)


def say(text: str) -> None:
    """A message, on standard error."""
    print(_harmless(text, sys.stderr), file=sys.stderr)


def show(text: str = "") -> None:
    """A result, on standard output."""
    print(_harmless(text, sys.stdout))


def table(rows: Iterable[Sequence[str]], right: Iterable[int] = (), indent: str = "") -> None:
    rows, right = list(rows), set(right)
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = (
            c.rjust(w) if i in right else c.ljust(w)
            for i, (c, w) in enumerate(zip(row, widths, strict=True))
        )
        show(indent + "  ".join(cells).rstrip())


@contextmanager
def guarded() -> Iterator[None]:
    """Turn what can go wrong into a message and an exit status."""
    from numba.core import event

    class Notice(event.Listener):
        said = False

        def on_start(self, event: object) -> None:
            if not self.said:
                self.said = True
                say("Compiling kernels for this machine. It takes some seconds, and is done once.")

        def on_end(self, event: object) -> None:
            pass

    try:
        with event.install_listener("numba:compile", Notice()):
            yield
        sys.stdout.flush()
    except InputError as error:
        say(f"Error: {error}")
        raise typer.Exit(WRONG_CALL if isinstance(error, UsageError) else BAD_INPUT) from None
    except BrokenPipeError:  # whoever reads our output has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except OSError as error:
        say(
            f"Error: {error.filename or 'the output'}: {error.strerror or error}. Earlier files "
            "are as they were."
        )
        raise typer.Exit(BAD_INPUT) from None
    except KeyboardInterrupt:
        say("Stopped. No file was left half written.")
        raise typer.Exit(INTERRUPTED) from None


@contextmanager
def progress() -> Iterator[Callable[[str, float, float], None] | None]:
    """A bar with the rate and the time left, on a terminal only."""
    if not sys.stderr.isatty():
        yield None
        return
    from rich import progress as parts
    from rich.console import Console

    columns = (
        parts.BarColumn(),
        parts.TaskProgressColumn(),
        "{task.fields[rate]}",
        parts.TimeRemainingColumn(),
        "left",
    )
    bar = parts.Progress(
        "{task.description}",
        *columns,
        console=Console(stderr=True),
        transient=True,
        redirect_stdout=False,
    )
    tasks, begun = {}, time.monotonic()
    stage_begun = last = begun

    def update(stage: str, done: float, total: float) -> None:
        nonlocal stage_begun, last
        if stage not in tasks:
            tasks[stage], stage_begun = bar.add_task(stage, total=total, rate=""), last
        last = time.monotonic()
        millions = done / 1e6 / max(last - stage_begun, 1e-3)
        rate = f"{millions:,.1f} {'MB' if stage == 'Reading' else 'million days'}/s"
        bar.update(tasks[stage], completed=done, rate=rate)
        if last - begun > _QUIET_SECONDS and done < total:
            bar.start()

    try:
        yield update
    finally:
        if bar.live.is_started:
            bar.stop()


def finish(run: "Run") -> None:
    """Say the notes and the failures, and exit accordingly."""
    notes = run.all_notes()
    for note in notes[:_SHOWN_NOTES]:
        say(f"Note: {note}")
    if len(notes) > _SHOWN_NOTES:
        say(
            f"... and {len(notes) - _SHOWN_NOTES:,} more notes. A folder's manifest.csv has them "
            "all."
        )
    if run.failed:
        say(
            f"Failed, {len(run.failed):,} of "
            f"{len(run.outcomes):,}:\n{run.failures(len(run.failed))}"
        )
        raise typer.Exit(PARTLY_DONE if run.done else BAD_INPUT)


def say_faults(run: "Run") -> None:
    """What the checks did, over all stations."""
    from collections import Counter

    from agrosolar.weather.flags import ANY_FILLING, WORDS

    counts = sum((Counter(outcome.flags) for outcome in run.done), Counter[int]())
    faults = [
        f"{WORDS[flag]} ({count:,})" for flag, count in counts.items() if not flag & ANY_FILLING
    ]
    if faults:
        say(f"Flagged:   {'; '.join(faults)}")
