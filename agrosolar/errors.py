"""What can go wrong with the input, and helpers for saying so."""

from collections.abc import Iterable, Mapping
from difflib import get_close_matches


class InputError(ValueError):
    """Input that cannot be used. The message names the place, the cause and the way out."""


class UsageError(InputError):
    """A wrong call: an unknown name, or options that contradict each other."""


class InputWarning(UserWarning):
    """Something was assumed, set aside or adjusted, and the result is usable."""


def unknown(kind: str, name: object, known: Iterable[str]) -> UsageError:
    """The error for a name that is not among the known ones."""
    known = list(known)
    close = get_close_matches(str(name), known, n=1)
    guess = f" Did you mean {close[0]}?" if close else ""
    return UsageError(f'Unknown {kind} "{name}".{guess} Choose from: {", ".join(known)}.')


def some(items: Iterable[object], limit: int = 5) -> str:
    """The first few items, and how many more there are."""
    items = list(items)
    shown = ", ".join(map(str, items[:limit]))
    if len(items) > limit:
        return f"{shown} and {len(items) - limit:,} more"
    return shown


def counted(count: int, noun: str) -> str:
    """``1 day``, ``2,000 days``."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(counts: Mapping[str, int]) -> str:
    """``7,302 sunshine, 3 temperature``; a count of 0 is left out."""
    return ", ".join(f"{count:,} {name}" for name, count in counts.items() if count)
