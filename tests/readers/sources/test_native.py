"""Real downloads, as the services give them."""

import shlex
from datetime import date
from pathlib import Path

import pandas as pd
import pytest
from numpy.testing import assert_allclose

import agrosolar
from benchmarks.dssat import grow_maize
from tests.support import needs_dssat, run

TENTHS = "--unit sunshine=0.1h --unit tmax=0.1C --unit tmin=0.1C --unit rain=0.1mm"
DOWNLOADS = {  # the options that each needs, and the station that holds its right values
    "apsim/Ames.met": ("", None),
    "apsim/bestiapop_tasmania.met": ("", None),
    "bangladesh": ("--station Dhaka --lat 23.8", None),
    "bom": ("--lat -37.8", None),
    "cma": (f"--lat 39.8 --column rain=Prcp_20-20 {TENTHS}", None),
    "dssat": ("", None),
    "dublin_excel": ("--lat 53.428", "dublin"),
    "dwd/mannheim_solar": ("", "mannheim"),
    "dwd/produkt_klima_tag_*.txt": ("", None),
    "dwd/*.zip": ("", None),
    "ecad/geneve_cointrin": ("", "geneva"),
    "geosphere": ("--lat 47", None),
    "hko": ("--lat 22.31", "hongkong"),
    "icrisat": ("--lat 17.5", "icrisat"),
    "inmet": ("", None),
    "jma": ("--lat 35.69", "tokyo"),
    "knmi/daily_multiple_stations.txt": ("", None),
    "knmi/etmgeg_251.zip": ("--lat 53.392", "hoorn"),
    "knmi/etmgeg_260.txt": ("--lat 52.1", "debilt"),
    "meteireann": ("", "dublin"),
    "meteoswiss/BAS.csv": ("--lat 47.53", "basel"),
    "meteoswiss/smn_M_historical_BAS.csv": ("--lat 47.53", None),
    "metoffice": ("", None),
}


@pytest.mark.parametrize("name", DOWNLOADS)
def test_it_converts_to_the_right_values(data, name):
    options, station = DOWNLOADS[name]
    run("convert -o out.csv", data / "native" / name, *shlex.split(options))
    found = pd.read_csv("out.csv", low_memory=False)
    assert found["radiation_mj"].between(0, 40).mean() > 0.3
    if station:
        found = found[found["flags"].isna()]
        found.loc[found["radiation_source"] != "measured", "radiation_mj"] = None
        right = pd.read_csv(data / f"stations/{station}.csv")
        both = found.merge(right, on="date", suffixes=("", " right"))
        for column in {"sunshine_h", "radiation_mj", "tmax_c", "tmin_c", "rain_mm"} & {*right}:
            pairs = both[[column, f"{column} right"]].dropna().to_numpy()
            assert len(pairs) > 0.9 * both[f"{column} right"].count() > 500, column
            assert_allclose(*pairs.T, atol=1e-3, err_msg=column)


@needs_dssat
@pytest.mark.parametrize("name", ["dwd/*.zip", "ecad/geneve_cointrin", "meteireann/dly532.csv"])
def test_dssat_runs_a_season_on_a_download(data, name):
    sowing = date(2010, 5, 1)
    run("convert -o out --to dssat", data / "native" / name)
    files = pd.read_csv("out/manifest.csv")["file"][0].split()
    result = grow_maize(Path("out", files[-1]), sowing)
    assert not result.weather_errors and len(result.days) > 100
    expected = agrosolar.convert(data / "native" / name).set_index("date").loc[str(sowing)]
    assert float(result.days[0]["SRAD"]) == pytest.approx(expected["radiation_mj"], abs=0.051)


@needs_dssat
def test_dssat_grows_twenty_seasons_at_basel_from_sunshine(data):
    pd.read_csv(data / "stations/basel.csv").drop(columns="radiation_mj").to_csv(
        "in.csv", index=False
    )
    run("convert in.csv --lat 47.53 -o BASL.WTH")
    result = grow_maize(Path("BASL.WTH"), date(1995, 4, 25), 20)
    assert not result.weather_errors and len(result.yields) == 20 and min(result.yields) > 0
