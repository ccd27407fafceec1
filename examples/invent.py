"""Makes the example files beside it. All their places and values are invented."""

from pathlib import Path

import numpy as np
import pandas as pd

import agrosolar


def weather(latitude: float, first_year: int, years: int, seed: int = 0) -> pd.DataFrame:
    """A continental climate with spells of cloud, and what a pyranometer might see."""
    random = np.random.default_rng(seed)
    dates = pd.date_range(f"{first_year}-01-01", f"{first_year + years - 1}-12-31")
    size = len(dates)
    day = dates.day_of_year.to_numpy()

    def spells(memory: float) -> np.ndarray:
        """Noise of variance 1, in which each day keeps this share of the day before."""
        kernel = memory ** np.arange(20)
        return np.convolve(random.normal(size=size + 19), kernel / np.linalg.norm(kernel), "valid")

    summer = -np.cos(2 * np.pi * (day - 18) / 365) * np.sign(latitude)
    x = np.clip(0.45 + 0.12 * summer + 0.33 * spells(0.4), 0, 0.93)
    wet = random.random(size) < 0.65 * (1 - x) ** 1.5
    mean = 30 - 0.38 * abs(latitude) + 0.24 * abs(latitude) * summer + 2.6 * spells(0.75)
    spread = np.maximum(4.5 + 10 * x + random.normal(0, 1.5, size), 1)
    clearness = 0.15 + 0.3 * x + 0.3 * np.sqrt(x) - 0.04 * wet * (1 - x)
    clearness *= 1 + random.normal(0, 0.16 - 0.13 * x).clip(-0.35, 0.35)
    table = pd.DataFrame(
        {
            "date": dates,
            "sunshine_h": x * agrosolar.day_length(latitude, day),
            "tmax_c": mean + spread / 2,
            "tmin_c": mean - spread / 2,
            "rain_mm": wet * random.gamma(0.8, 9, size),
            "radiation_mj": clearness * agrosolar.extraterrestrial_radiation(latitude, day),
        }
    )
    return table.round({"sunshine_h": 1, "tmax_c": 1, "tmin_c": 1, "rain_mm": 1, "radiation_mj": 2})


if __name__ == "__main__":
    here = Path(__file__).parent
    farm = weather(45.2, 2001, 20).drop(columns="radiation_mj")
    farm.loc[[1234, 1235, 5000], "sunshine_h"] = np.nan
    farm.loc[3333, ["tmax_c", "tmin_c"]] = np.nan
    farm.to_csv(here / "invented_farm.csv", index=False)
    weather(45.5, 2013, 8, seed=1).to_csv(here / "invented_observatory.csv", index=False)
