"""The command ``check``."""

from dataclasses import replace
from math import isnan
from typing import TYPE_CHECKING

from agrosolar.cli import console
from agrosolar.cli.reading import Inputs, reads
from agrosolar.errors import some
from agrosolar.options import Reading

if TYPE_CHECKING:
    from agrosolar.jobs.check import Finding, Inspection
    from agrosolar.weather.record import Origin, Site


@reads
def check(reading: Reading, inputs: Inputs) -> None:
    """Report what is read as what, the coverage, the gaps and the faults. Writes nothing."""
    from agrosolar.jobs import check as job

    reading = replace(reading, skip_bad=True)
    with console.progress() as progress:
        origins, inspections, run = job.check(inputs, reading, progress=progress)
    _show_origins(origins)
    for inspection in inspections:
        _show_station(inspection)
    console.finish(run)


def _show_origins(origins: "list[Origin]") -> None:
    """Files that are read alike are shown together."""
    labels_of: dict[tuple[str, tuple[tuple[str, str, str], ...], str], list[str]] = {}
    for origin in origins:
        way = (origin.description, _columns(origin), some(origin.unread, 20))
        labels_of.setdefault(way, []).append(origin.label)
    for (description, columns, unread), labels in labels_of.items():
        console.show(f"{some(labels, 3)}: {description}")
        console.table(columns, indent="  ")
        if unread:
            console.show(f"  Not read: {unread}")


def _columns(origin: "Origin") -> tuple[tuple[str, str, str], ...]:
    """The role, heading and unit of each column that was read."""
    from agrosolar.weather.variables import VARIABLES

    columns = []
    for role, heading in origin.headings.items():
        if role in origin.units:
            unit = origin.units[role]
        elif role in VARIABLES:
            unit = f"{next(iter(VARIABLES[role].units))}, assumed"
        else:
            unit = ""
        columns.append((role, f'"{heading}"', unit))
    return tuple(columns)


def _show_station(inspection: "Inspection") -> None:
    site, findings = inspection
    console.show(f"\nStation {site.station}: {_describe(site)}")
    console.show("  Coverage")
    _show_findings([finding for finding in findings if finding.kind == "coverage"])
    faults = [finding for finding in findings if finding.kind == "fault"]
    console.show("  Faults" if faults else "  No day was flagged.")
    _show_findings(faults)


def _describe(site: "Site") -> str:
    known = [site.name] if site.name else []
    for name in ("latitude", "longitude", "elevation"):
        value = getattr(site, name)
        if not isnan(value):
            known.append(f"{name} {value:g}")
    return ", ".join(known) or "no coordinates"


def _show_findings(findings: "list[Finding]") -> None:
    rows = [(finding.subject, f"{finding.rows:,}", finding.detail) for finding in findings]
    console.table(rows, right=[1], indent="    ")
