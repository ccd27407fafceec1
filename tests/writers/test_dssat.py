from datetime import date
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from pytest import approx

import agrosolar
from benchmarks.dssat import grow_maize
from examples.invent import weather
from tests.support import FARM, needs_dssat, run, save

PRINTED = {"SRAD": "radiation_mj", "TMXD": "tmax_c", "TMND": "tmin_c", "PRED": "rain_mm"}


def assert_dssat_saw(result, meant):
    assert not result.weather_errors and len(result.days) > 90
    days = pd.to_datetime([f"{day['YEAR']}-{day['DOY']}" for day in result.days], format="%Y-%j")
    seen = pd.DataFrame(result.days)[list(PRINTED)].astype(float)
    assert_allclose(seen, meant.set_index("date").loc[days, list(PRINTED.values())], atol=0.0501)


def site_line(path):
    lines = Path(path).read_text("ascii").splitlines()
    at = next(i for i, line in enumerate(lines) if line.startswith("@ INSI"))
    return dict(zip(lines[at].split()[1:], lines[at + 1].split(), strict=True))


@needs_dssat
@pytest.mark.parametrize("version", ["4.8", "4.7"])
def test_twenty_seasons_on_the_example(version):
    run(f"convert --lat 45.2 -o FARM.WTH --dssat-version {version}", FARM)
    result = grow_maize(Path("FARM.WTH"), date(2001, 4, 25), 20)
    assert len(result.yields) == 20 and min(result.yields) > 0
    assert_dssat_saw(result, agrosolar.convert(FARM, latitude=45.2, max_gap=5))


@needs_dssat
def test_yearly_files_chain_across_the_century_in_the_south():
    table = weather(-30, 1999, 2).assign(station="SOUT", latitude=-30)
    assert (
        agrosolar.write(table, "w", to="dssat", yearly=True)["file"][0]
        == "SOUT9901.WTH SOUT0001.WTH"
    )
    assert_dssat_saw(grow_maize(Path("w/SOUT9901.WTH"), date(1999, 11, 1)), table)


@needs_dssat
def test_values_that_dssat_would_misread_or_stop_at(sunny):
    sunny = sunny.assign(wind_ms=2.0, vapour_pressure_kpa=1.228)  # saturated at 10 C
    sunny.loc[125, ["tmax_c", "tmin_c"]] = 0
    sunny.loc[126, ["rain_mm", "wind_ms", "tmin_c"]] = 1000.6, 12, -10.56
    agrosolar.write(sunny, "TEST.WTH", units={"rain": "mm"}, trust=["tmax", "tmin", "wind"])
    result = grow_maize(Path("TEST.WTH"), date(2001, 5, 1))
    calm, frost, storm = result.days[4:7]
    assert not result.weather_errors
    assert (float(frost["TMXD"]), float(frost["TMND"])) == (0.1, 0)
    assert (float(storm["PRED"]), float(storm["TMND"])) == (1001, -10.6)
    assert [float(day["WDSD"]) for day in (calm, storm)] == approx([172.8, 1037], abs=0.5)
    assert float(calm["TDWD"]) == 10


def test_tav_and_amp_come_from_the_monthly_means(sunny):
    means = ((sunny["tmax_c"] + sunny["tmin_c"]) / 2).groupby(sunny["date"].dt.month).mean()
    agrosolar.write(sunny, "TEST.WTH")
    found = site_line("TEST.WTH")
    assert float(found["TAV"]) == approx(means.mean(), abs=0.05)
    assert float(found["AMP"]) == approx(means.max() - means.min(), abs=0.05)


def test_a_short_record_needs_tav_and_amp_and_a_cold_one_is_reported(sunny):
    save(sunny[:200])
    assert "--tav" in run("convert in.csv -o TEST.WTH", status=1).stderr
    assert "TAV is -1.5" in run("convert in.csv -o TEST.WTH --tav -1.5 --amp 30").stderr
    assert [site_line("TEST.WTH")[name] for name in ("TAV", "AMP")] == ["0.1", "30.0"]


@pytest.mark.parametrize("year", [1925, 2025])
def test_years_that_version_4_7_would_misread(year):
    with pytest.raises(agrosolar.InputError, match="two-digit years"):
        agrosolar.write(weather(45, year, 2), "TEST.WTH", latitude=45, dssat_version="4.7")


def test_a_record_over_99_years_is_split():
    table = weather(45, 1901, 120).drop(columns="radiation_mj").assign(station="LONG", latitude=45)
    manifest = agrosolar.write(table, "w", to="dssat")
    assert manifest["file"][0] == "LONG0199.WTH LONG0021.WTH"
    assert "split on 1 January 2000" in manifest["notes"][0]
    agrosolar.write(table, "y", to="dssat", yearly=True)
    assert len(list(Path("y").glob("*.WTH"))) == 120
    with pytest.raises(agrosolar.InputError, match="Give a folder"):
        agrosolar.write(table, "LONG.WTH")


def test_codes_are_unique_and_do_not_depend_on_order(sunny):
    names = ["Bern", "BERN", "Bern Zollikofen", "00433", "433", "北京", "南京"]
    tables = [sunny[:365].assign(station=name) for name in names]
    files = [
        agrosolar.write(pd.concat(tables[::step]), f"{step}", to="dssat")["file"]
        for step in (1, -1)
    ]
    assert files[0].equals(files[1]) and files[0].is_unique
    assert files[0].str.fullmatch(r"[0-9A-Z]{4}0101\.WTH").all()


def test_a_name_cannot_switch_the_dates_to_seven_digits(sunny):
    agrosolar.write(sunny.assign(station="$WEATHER\n@DATE"), "TEST.WTH", dssat_version="4.7")
    text = Path("TEST.WTH").read_text()
    assert "$" not in text and text.count("@") == 2


def test_monthly_rows_are_refused():
    table = pd.DataFrame({"year": 2020, "month": np.arange(1, 13), "sunshine": 5})
    with pytest.raises(agrosolar.InputError, match="weather of every day"):
        agrosolar.write(table, "TEST.WTH", latitude=45)
