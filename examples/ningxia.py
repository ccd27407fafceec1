"""Yang and Tsukamoto's procedure for Ningxia, on invented data: python examples/ningxia.py

Fit on some years, score on the others year by year, and lend the line to a neighbour that has
no pyranometer.
"""

from pathlib import Path

import agrosolar

here = Path(__file__).parent
stations = here / "invented_stations.csv"
observatory = agrosolar.read(here / "invented_observatory.csv", stations=stations)

# 1. Their method is a straight line by plain least squares. Leave both out for our best fit.
calibration = agrosolar.calibrate(observatory, model="linear", method="plain", end="2016")
print(calibration.coefficients())
calibration.save("out/observatory.json")

# 2. Their "MAPE" is mae_pct, and their t is t_pooled.
scores = agrosolar.evaluate(
    observatory, calibration=calibration, models=["fao56"], by="year", start="2017"
)
columns = ["period", "model", "mbe", "mae", "mae_pct", "rmse", "t_pooled", "p_pooled"]
print(scores[columns].round(2).to_string(index=False))

# 3. The farm is not in the calibration, so it borrows from the nearest station that is.
farm = agrosolar.convert(here / "invented_farm.csv", stations=stations, calibration=calibration)
print(farm["radiation_model"].iloc[0])
