"""Daymet, North America: a grid interpolated from stations, with radiation from a model.

R turns a heading such as ``srad (W/m^2)`` into ``srad..W.m.2.``, so only its start counts.
"""

from agrosolar.readers.sources.source import Source

_UNIT = r"([\W_].*)?"

DAYMET = Source(
    "Daymet",
    r"HEADINGS:(?=.* dayl[\W_]).* srad[\W_]",
    (
        ("year", "year", ""),
        ("doy", "yday", ""),
        ("radiation", f"srad{_UNIT}", "J/m2"),  # W/m2 over the daylight, times its seconds
        ("tmax", f"tmax{_UNIT}", "C"),
        ("tmin", f"tmin{_UNIT}", "C"),
        ("rain", f"prcp{_UNIT}", "mm"),
        ("vapour_pressure", f"vp{_UNIT}", "Pa"),
    ),
    description="North America, a grid: a single pixel",
    coordinates="the header",
    open_ended=True,
    gridded=True,
    multiplied_by={"radiation": f"dayl{_UNIT}"},
)
SOURCES = (DAYMET,)
