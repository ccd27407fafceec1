"""One invented table, for the tests of reading."""

import numpy as np
import pandas as pd

DAYS = pd.date_range("1999-12-10", periods=40)
HOURS, COLD = np.arange(40) % 8 + 0.5, np.arange(40) / 2 - 10.5
TABLE = pd.DataFrame({"date": DAYS, "sunshine": HOURS, "tmin": COLD})
CSV = TABLE.to_csv(index=False)


def headed(headings, encoding="utf-8"):
    return CSV.replace("date,sunshine,tmin", headings).encode(encoding)
