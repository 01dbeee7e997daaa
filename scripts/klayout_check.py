"""Checks a placement of the tests' design `soc`, with a halo of 2 µm, as KLayout sees it.

Usage: klayout_check.py LEF DEF TCL
"""

import itertools
import re
import sys
from pathlib import Path

import klayout.db as db

# The design's facts, in nanometres.
CORE = db.Box(1000, 2000, 119_000, 98_000)
BARRED = [
    db.Box(90_000, 60_000, 120_000, 100_000),
    db.Box(50_000, 2000, 60_000, 12_000),
    db.Box(118_600, 2000, 119_000, 4000),
]
FIXED = {"pll": db.Box(0, 0, 10_000, 10_000)}
HALO, GRID = 2000, 5
# For each layer, the axis across its tracks, the first track and the step.
TRACKS = {"m1.PIN": ("y", 200, 400), "m2.PIN": ("x", 250, 500)}
# OpenROAD's orientations as KLayout names them: a mirror by the angle of its line.
TURNS = {"R0": "r0", "R90": "r90", "R180": "r180", "R270": "r270"}
TURNS |= {"MX": "m0", "MXR90": "m45", "MY": "m90", "MYR90": "m135"}


def read(lef: Path, placed: Path) -> db.Layout:
    options = db.LoadLayoutOptions()
    config = options.lefdef_config
    config.lef_files = [str(lef.resolve())]
    config.read_lef_with_def = False
    config.macro_resolution_mode = 1
    config.instance_property_name = "name"
    layout = db.Layout()
    layout.read(str(placed), options)
    return layout


def main() -> None:
    lef, placed, script = map(Path, sys.argv[1:])
    layout = read(lef, placed)
    layers = {layout.get_info(index).name: index for index in layout.layer_indexes()}
    instances = {
        str(instance.property("name")).replace("\\", ""): instance
        for instance in layout.cell("soc").each_inst()
        if instance.cell.name in ("ram", "rom", "pll")
    }
    boxes = {name: instance.bbox(layers["OUTLINE"]) for name, instance in instances.items()}
    commands = re.findall(
        r"name {(\S+)} -location {(\S+) (\S+)} -orientation (\S+)", script.read_text()
    )
    assert len(boxes) == 4 and len(commands) == 3, (boxes, commands)
    assert FIXED.items() <= boxes.items(), "the fixed macro has moved"
    for a, b in itertools.combinations(boxes, 2):
        assert not boxes[a].enlarged(2 * HALO).overlaps(boxes[b]), f"{a} is too near to {b}"
    for escaped, x, y, turn in commands:
        name = escaped.replace("\\", "")
        box, instance = boxes[name], instances[name]
        assert box.inside(CORE) and not any(map(box.overlaps, BARRED)), f"{name} is at {box}"
        assert box.left % GRID == box.bottom % GRID == 0, f"{name} is off the grid"
        assert box.p1 == db.Point(round(1000 * float(x)), round(1000 * float(y))), name
        assert str(instance.trans).split()[0] == TURNS[turn], f"the script turns {name} otherwise"
        for layer, (axis, start, step) in TRACKS.items():
            shapes = (shape.bbox() for shape in instance.cell.shapes(layers[layer]).each())
            # The long shape is the power pin.
            for pin in (instance.trans * it.center() for it in shapes if it.height() < 1000):
                is_on = (getattr(pin, axis) - start) % step == 0
                assert is_on or instance.trans.angle % 2, f"a pin of {name} is off its tracks"
    print(f"KLayout finds {len(commands)} macros legal, on tracks, and where the script has them")


if __name__ == "__main__":
    main()
