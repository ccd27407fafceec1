"""From sunshine hours to radiation, and to a DSSAT file: python examples/quickstart.py"""

from pathlib import Path

import agrosolar

# One value, or arrays of any shape. FAO-56's example 10 gives 14.5 MJ/m2.
print(f"{agrosolar.estimate(7.1, -22.9, 135, model='fao56'):.1f} MJ/m2")

# A station's table, checked and estimated.
table = agrosolar.read(Path(__file__).with_name("invented_farm.csv"), latitude=45.2)
converted = agrosolar.convert(table)
print(converted[["date", "sunshine_h", "radiation_mj", "radiation_source"]].head())
print(converted["radiation_source"].value_counts())

manifest = agrosolar.write(converted, "out/FARM.WTH")
print(manifest[["file", "start", "end", "model", "filled"]])
