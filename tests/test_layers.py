import re

from tests.support import ROOT

# Each imports only from itself and from those before it.
ORDER = """errors options parallel staging kernels weather models broadcast arrays calibration
results readers writers report pipeline runs findings output frames cli __main__ __init__"""
LAYERS = ORDER.split()


def test_imports_point_one_way():
    package, upward = ROOT / "agrosolar", []
    for path in package.rglob("*.py"):
        own = LAYERS.index(path.relative_to(package).parts[0].removesuffix(".py"))
        for inner, names in re.findall(
            r"from agrosolar\.?(\w*)\S* import (.*)", path.read_text("utf-8")
        ):
            used = [inner] if inner else names.split(", ")
            upward += [(path.name, name) for name in used if LAYERS.index(name) > own]
    assert upward == []
