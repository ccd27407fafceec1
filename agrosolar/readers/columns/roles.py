"""The roles that a column can have."""

from agrosolar.weather.variables import NUMERIC

DATE_PARTS = ("year", "month", "day", "doy")
DATE_ROLES = ("date", *DATE_PARTS)
ANGLES = ("latitude", "longitude")
COORDINATES = (*ANGLES, "elevation")
# If such a column is unclear, it is left out with a note. Any other stops its file.
OPTIONAL = ("humidity", "vapour_pressure", "wind", "diffuse")
ROLES = (*NUMERIC, "station", "name", *DATE_ROLES)  # those that --column takes
