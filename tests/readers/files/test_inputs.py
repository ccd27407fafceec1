"""Finding files, and what it costs to open them. All values are invented."""

import gzip
import zipfile
from pathlib import Path

import openpyxl
import pytest
from openpyxl.styles import Font

import agrosolar
from agrosolar.readers.files import inputs, limits, packed
from tests.readers.invented import CSV, TABLE
from tests.support import save


def zipped(name, members):
    with zipfile.ZipFile(save("", name), "w", zipfile.ZIP_DEFLATED) as archive:
        for member, content in members.items():
            archive.writestr(member, content)


def test_a_folder_yields_the_endings_of_weather_files():
    wanted = ["NL1.976", "a.dly", "b.pen", "c.json", "d.AgMIP", "e_45.123.csv.gz", "farm.1982"]
    for name in [*wanted, "f.png", "g.12", "h.CLI", "README.txt", ".i.csv"]:
        save("", f"in/{name}")
    found = inputs.find(["in"])
    assert [file.name for file in found] == wanted
    assert [file.stem for file in found] == ["NL1", "a", "b", "c", "d", "e_45.123", "farm"]


def test_other_files_with_such_endings_are_passed_over(measured):
    save(CSV, "in/farm.csv")
    save('{"name": "a project", "tags": [{"tag": "sun"}, {"tag": "rain"}]}', "in/package.json")
    save(bytes(range(256)), "in/backup.001")
    agrosolar.calibrate(measured).save("in/fit.json")
    agrosolar.calibrate(measured, by="month").save("in/months.json")
    assert len(agrosolar.read("in")) == len(TABLE)


def test_a_folder_is_listed_once_for_all_its_zips(monkeypatch):
    save("", "in/list.lst")
    for number in range(5):
        zipped(f"in/{number}.zip", {"data.csv": CSV, "own.lst": ""})
    listed = []
    iterdir = Path.iterdir
    monkeypatch.setattr(Path, "iterdir", lambda path: listed.append(path) or iterdir(path))
    for outer in inputs.find(["in"]):
        (member,) = packed.unpacked(outer)
        assert [file.name for file in member.beside(r"\.lst$")] == ["own.lst", "list.lst"]
    assert listed == [Path("in")]


@pytest.mark.skipif(not Path("/proc/self/fd").exists(), reason="counts open files as Linux does")
def test_zips_do_not_stay_open():
    for number in range(30):
        zipped(f"in/{number}.zip", {"data.csv": CSV})
    before = len(list(Path("/proc/self/fd").iterdir()))
    members = [member for outer in inputs.find(["in"]) for member in packed.unpacked(outer)]
    assert [b"".join(member.blocks(100)).decode() for member in members] == [CSV] * 30
    assert len(list(Path("/proc/self/fd").iterdir())) <= before


@pytest.mark.parametrize("kind", ["gzip", "zip"])
def test_a_bomb_is_refused_long_before_its_whole_allowance_is_unpacked(kind, monkeypatch):
    monkeypatch.setattr(limits, "FREELY_UNPACKED", 1 << 20)
    rows = b"2000-01-01,1,1\n" * 8_000_000
    if kind == "gzip":
        save(gzip.compress(rows), "bomb")
    else:
        zipped("bomb", {"rows.csv": rows})
    (file,) = packed.unpacked(inputs.find(["bomb"])[0])
    blocks = []
    with pytest.raises(agrosolar.InputError, match="unpacks to more than"):
        blocks.extend(file.blocks(1 << 20))
    assert len(blocks) <= 26 < inputs.most_unpacked(file.packed) >> 20


@pytest.mark.parametrize("content", [None, "x"])
def test_only_a_filled_cell_far_from_the_table_makes_a_sheet_too_large(content, monkeypatch):
    monkeypatch.setattr(limits, "SHEET_CELLS", 10_000)
    TABLE.to_excel("in.xlsx", index=False)
    book = openpyxl.load_workbook("in.xlsx")
    book.active["XFD1"] = content
    book.active["XFD1"].font = Font(bold=True)
    book.save("in.xlsx")
    if content:
        with pytest.raises(agrosolar.InputError, match="stray cells"):
            agrosolar.read("in.xlsx")
    else:
        assert len(agrosolar.read("in.xlsx")) == len(TABLE)
