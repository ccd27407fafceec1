"""Gridded sunshine on a Dask cluster: python examples/grid.py

It needs the extra `grid`. The sunshine is invented; xarray.open_mfdataset would give real files.
"""

import dask.array as da
import numpy as np
import pandas as pd
import xarray as xr
from dask.distributed import Client

import agrosolar

if __name__ == "__main__":
    axes: dict = {
        "time": pd.date_range("2020-01-01", "2020-12-31"),
        "lat": np.arange(35, 60, 0.5),
        "lon": np.arange(-10, 30, 0.5),
    }
    shape = tuple(len(axis) for axis in axes.values())
    share = xr.DataArray(da.random.default_rng(0).random(shape, chunks=(61, -1, -1)), axes)
    sunshine = share * agrosolar.day_length(share.lat, share.time)

    radiation = agrosolar.estimate(sunshine, sunshine.lat, sunshine.time)  # nothing is computed yet
    # For many machines, give Client the address of their scheduler.
    with Client(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None):
        print(radiation.mean(["time", "lon"]).compute().to_series().iloc[::10])
