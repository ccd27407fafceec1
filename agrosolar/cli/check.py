from dataclasses import replace
from typing import TYPE_CHECKING

from agrosolar.cli import console
from agrosolar.cli.reading import Inputs, reads
from agrosolar.options import Reading

if TYPE_CHECKING:
    from agrosolar.weather.record import Origin


@reads
def check(reading: Reading, inputs: Inputs) -> None:
    """Report what is read as what, the coverage, the gaps and the faults. Writes nothing."""
    from agrosolar.jobs import check as job

    with console.progress() as progress:
        origins, results, run = job.check(
            inputs, replace(reading, skip_bad=True), progress=progress
        )
    _show_origins(origins)
    for site, found in results:
        place = {
            "latitude": site.latitude,
            "longitude": site.longitude,
            "elevation": site.elevation,
        }
        known = [site.name] * bool(site.name) + [
            f"{name} {v:g}" for name, v in place.items() if v == v
        ]
        console.show(f"\nStation {site.station}: {', '.join(known) or 'no coordinates'}")
        for kind in ("coverage", "fault"):
            rows = [(f.subject, f"{f.rows:,}", f.detail) for f in found if f.kind == kind]
            console.show(
                "  Coverage"
                if kind == "coverage"
                else "  Faults"
                if rows
                else "  No day was flagged."
            )
            console.table(rows, [1], "    ")
    console.finish(run)


def _show_origins(origins: "list[Origin]") -> None:
    """Files that are read alike are shown together."""
    from agrosolar.errors import some
    from agrosolar.weather.variables import VARIABLES

    alike: dict[tuple, list[str]] = {}
    for origin in origins:
        units = {
            name: f"{next(iter(v.units))}, assumed" for name, v in VARIABLES.items()
        } | origin.units
        rows = tuple(
            (role, f'"{heading}"', units.get(role, "")) for role, heading in origin.headings.items()
        )
        alike.setdefault((origin.description, rows, some(origin.unread, 20)), []).append(
            origin.label
        )
    for (description, rows, unread), labels in alike.items():
        console.show(f"{some(labels, 3)}: {description}")
        console.table(rows, indent="  ")
        if unread:
            console.show(f"  Not read: {unread}")
