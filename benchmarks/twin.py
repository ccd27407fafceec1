"""FAO-56 in plain NumPy: the peer of the kernels in the benchmarks, and their twin in tests."""

import numpy as np


def geometry(latitude: np.ndarray, day: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Day length in hours, and H0 in MJ/m2/day."""
    phi, season = np.radians(latitude), 2 * np.pi * day / 365
    declination = 0.409 * np.sin(season - 1.39)
    sunset = np.arccos(np.clip(-np.tan(phi) * np.tan(declination), -1, 1))
    level, swing = np.sin(phi) * np.sin(declination), np.cos(phi) * np.cos(declination)
    flux = 1440 * 0.0820 / np.pi * (1 + 0.033 * np.cos(season))
    return 24 / np.pi * sunset, flux * (sunset * level + swing * np.sin(sunset))


def fao56(sunshine: np.ndarray, latitude: np.ndarray, day: np.ndarray) -> np.ndarray:
    length, top = geometry(latitude, day)
    return (0.25 + 0.5 * np.minimum(sunshine / length, 1)) * top
