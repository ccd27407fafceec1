"""The output formats. To add a crop model, write its module and list it here."""

from agrosolar.writers import apsim, aquacrop, dssat, stics, swap, wofost

CROP_FORMATS = {
    "dssat": dssat.FORMAT,
    "apsim": apsim.FORMAT,
    "wofost": wofost.FORMAT,
    "aquacrop": aquacrop.FORMAT,
    "swap": swap.FORMAT,
    "stics": stics.FORMAT,
}
TABLE_FORMATS = ("csv", "parquet")
BY_ENDING = {
    ".csv": "csv",
    ".parquet": "parquet",
    ".pq": "parquet",
    ".wth": "dssat",
    ".met": "apsim",
    ".cli": "aquacrop",
}
