"""The command ``check``."""

from dataclasses import replace
from math import isnan
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from agrosolar.cli import console
from agrosolar.cli.reading import Inputs, reads
from agrosolar.errors import some
from agrosolar.options import Reading

if TYPE_CHECKING:
    from agrosolar.jobs.check import Finding, Inspection
    from agrosolar.weather.record import Origin, Site

ReportFile = Annotated[
    Path | None,
    typer.Option(metavar="FILE.html", help="Write a page with a verdict and plots of the weather."),
]


@reads
def check(reading: Reading, inputs: Inputs, report: ReportFile = None) -> None:
    """Report what is read as what, the coverage, the gaps and the faults."""
    from agrosolar.jobs import check as job

    reading = replace(reading, skip_bad=True)
    with console.progress() as progress:
        origins, inspections, run = job.check(inputs, reading, report=report, progress=progress)
    _show_origins(origins)
    for inspection in inspections:
        _show_station(inspection)
    if report:
        console.say(f"Wrote:     {report}")
    console.finish(run)


def _show_origins(origins: "list[Origin]") -> None:
    from agrosolar.report.readings import files_by_way

    for way, files in files_by_way(origins).items():
        console.show(f"{some(files, 3)}: {way.description}")
        console.table(way.columns, indent="  ")
        if way.unread:
            console.show(f"  Not read: {way.unread}")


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
