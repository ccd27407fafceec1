"""A folder that already holds files."""

from pathlib import Path

import pandas as pd
import pytest

from tests.support import run, save


def contents():
    return {path.name: path.read_bytes() for path in Path("out").iterdir()}


def manifest():
    return pd.read_csv("out/manifest.csv").set_index("station")


@pytest.mark.parametrize(
    ("to", "first", "second"),
    [("dssat", "Santa Ana", "Santiago"), ("apsim", "a b", "A_B"), ("stics", "=1", "+1")],
)
def test_another_station_gets_another_name_and_both_stay_listed(sunny, to, first, second):
    command = f"convert in.csv -o out --to {to}"
    save(sunny.assign(station=first))
    run(command)
    before = contents()
    del before["manifest.csv"]
    save(sunny.assign(station=second, rain_mm=sunny["rain_mm"] + 1))
    assert f"{first}'s files in this folder" in run(command).stderr
    assert before.items() < contents().items()
    listed = manifest()["file"]
    assert sorted(" ".join(listed).split()) == sorted(contents().keys() - {"manifest.csv"})
    assert "Older" not in run(command).stderr
    assert manifest()["file"].equals(listed)


@pytest.mark.parametrize("moved", ["--lat 47", "--lon 25", "--elevation 900"])
def test_the_same_name_at_another_place_stops_unless_trusted(sunny, moved):
    save(sunny.assign(sunshine_h=sunny["sunshine_h"] * 0.9))
    run("convert in.csv -o out --to apsim")
    before = contents()
    again = f"convert in.csv -o out --to apsim {moved}"
    assert "at another place" in run(again, status=1).stderr
    assert contents() == before
    run(f"{again} --trust station")
    assert contents()["TEST.met"] != before["TEST.met"]


@pytest.mark.parametrize("to", ["dssat --yearly", "dssat", "wofost --yearly", "stics"])
def test_older_files_that_the_model_would_find_are_named(sunny, to):
    save(sunny)
    run(f"convert in.csv -o out --to {to}")
    assert "Older files" in run(f"convert in.csv -o out --to {to} --start 2003").stderr


def test_a_file_that_the_manifest_does_not_list_is_not_replaced_unsaid(sunny):
    save("someone's own", "out/TEST.met")
    assert "Replaced TEST.met" in run("convert -o out --to apsim", save(sunny)).stderr


def test_a_failed_station_hears_that_its_earlier_files_stay(sunny):
    other = sunny.assign(station="ZWEI")
    run("convert -o out --to apsim", save(pd.concat([sunny, other])))
    save(pd.concat([sunny, other.assign(latitude=95)]))
    message = run("convert in.csv -o out --to apsim", status=3).stderr
    assert "earlier run stay: ZWEI.met" in message
