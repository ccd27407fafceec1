"""The report on an invented station with invented faults: python examples/faults.py"""

from pathlib import Path

import numpy as np
import pandas as pd

import agrosolar

table = pd.read_csv(Path(__file__).with_name("invented_observatory.csv"), index_col="date")
table.loc[:"2015-04-30", "radiation_mj"] = np.nan  # before the pyranometer came
table.loc["2018-06-10":"2018-07-20", "radiation_mj"] /= 8  # it failed for a while
table.loc["2014-08-01":"2014-10-15", "sunshine_h"] = np.nan  # the recorder was away
table.loc["2013-03-12", "sunshine_h"] = 17.5  # a slip of the pen
table.loc["2019-11-03":"2019-11-20"] = np.nan  # nobody came

agrosolar.check(
    table.reset_index(), station="an invented station", latitude=45.5, report="out/faults.html"
)
print("Open out/faults.html in a browser.")
