"""Measures the installed package against the engine, the command and NumPy, in about 15 seconds.

It needs two idle cores. Every measurement checks its answer, and the exit status is 1 if a target
is missed.
"""

import argparse
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

import floorlab
from floorlab import _native

Array = NDArray[np.float64]
PLACEMENTS = 10_000


def seconds(work: Callable[[], object]) -> float:
    started = time.perf_counter()
    work()
    return time.perf_counter() - started


def equal_floorplans(name: str, command: str) -> tuple[int, int]:
    """How many of some settings give the command's boxes, to the last bit."""
    cases: list[dict[str, Any]] = [
        {"whitespace": 10},
        {"representation": "lcg", "objective": "area"},
        {"representation": "b-star-tree", "soft": "0.5:2", "sizer": "none"},
    ]
    equal = 0
    with tempfile.TemporaryDirectory() as folder:
        for number, case in enumerate(cases):
            flags: dict[str, Any] = case | {"moves": 50_000, "seed": number}
            file = Path(folder, f"{number}.pl")
            words = [f"--{flag}={value}" for flag, value in flags.items()]
            line = [command, "solve", name, *words, f"--out={file}"]
            subprocess.run(line, check=True, capture_output=True)
            ours = floorlab.solve(name, **flags)
            theirs = floorlab.verify(ours.circuit, file)
            same = (ours.boxes == theirs.boxes).all() and ours.orientations == theirs.orientations
            equal += bool(same)
    return equal, len(cases)


def overhead(circuit: floorlab.Circuit) -> tuple[float, float]:
    """The median seconds of a short search in the engine alone, and what `solve` adds to them."""
    engine, own, added = _native.Scorer(circuit._subject, "{}"), [], []
    for _ in range(300):
        started = time.perf_counter()
        result = floorlab.solve(circuit, representation="lcg", moves=100)
        whole = time.perf_counter() - started
        alone, cost = engine.time_search("lcg", 100)
        assert cost == result.cost
        own.append(alone)
        added.append(whole - alone)
    return statistics.median(own), statistics.median(added)


def threads(circuit: floorlab.Circuit) -> float:
    """The runs a second of two threads over those of one, as the median of five trials."""
    costs = set()

    def cost(seed: int) -> float:
        return float(floorlab.solve(circuit, representation="lcg", moves=20_000, seed=seed).cost)

    def runs(count: int) -> None:
        with ThreadPoolExecutor(count) as pool:
            costs.add(tuple(pool.map(cost, range(12))))

    ratios = [seconds(lambda: runs(1)) / seconds(lambda: runs(2)) for _ in range(5)]
    assert len(costs) == 1
    return statistics.median(ratios)


def centres(circuit: floorlab.Circuit, boxes: Array) -> Array:
    pads = np.broadcast_to(circuit.pads, (len(boxes), *circuit.pads.shape))
    return np.concatenate([boxes[:, :, :2] + boxes[:, :, 2:] / 2, pads], axis=1)


def by_reduceat(circuit: floorlab.Circuit, boxes: Array) -> Array:
    """The usual way in NumPy."""
    pins, starts = centres(circuit, boxes)[:, circuit.pins], circuit.net_starts[:-1]
    spans = np.maximum.reduceat(pins, starts, axis=1) - np.minimum.reduceat(pins, starts, axis=1)
    lengths: Array = spans.sum(axis=2) @ circuit.weights
    return lengths


def by_degree(circuit: floorlab.Circuit, boxes: Array) -> Array:
    """A faster way: nets of one degree together, placements last, in parts that fit the cache."""
    degrees, lengths = np.diff(circuit.net_starts), np.zeros(len(boxes))
    groups = [np.flatnonzero(degrees == degree) for degree in np.unique(degrees)]
    tables = [np.array([circuit.nets[net] for net in nets]).T for nets in groups]
    for at in range(0, len(boxes), 32):
        points = centres(circuit, boxes[at : at + 32]).transpose(1, 2, 0).copy()
        for nets, table in zip(groups, tables, strict=True):
            spans = np.ptp(points[table], axis=0)
            lengths[at : at + 32] += circuit.weights[nets] @ (spans[:, 0] + spans[:, 1])
    return lengths


def batch(circuit: floorlab.Circuit) -> dict[str, float]:
    """The least seconds that each way takes for the wirelengths of random placements."""
    boxes = np.empty((PLACEMENTS, len(circuit), 4))
    boxes[:, :, :2] = np.random.default_rng(1).uniform(0, 400, (PLACEMENTS, len(circuit), 2))
    boxes[:, :, 2:] = circuit.sizes
    expected, least = floorlab.score(circuit, boxes[-100:]).hpwl, {}
    for way, trials in [(floorlab.wirelengths, 7), (by_reduceat, 2), (by_degree, 5)]:
        times = []
        for _ in range(trials):
            started = time.perf_counter()
            lengths = way(circuit, boxes)
            times.append(time.perf_counter() - started)
            np.testing.assert_allclose(lengths[-100:], expected, rtol=1e-12)
        least[way.__name__] = min(times)
    return least


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("command", help="a floorlab executable to compare floorplans with")
    parser.add_argument("benchmark", nargs="?", default="n100")
    args = parser.parse_args()
    circuit = floorlab.load(args.benchmark)
    equal, cases = equal_floorplans(args.benchmark, args.command)
    own, added = overhead(circuit)
    ratio, times = threads(circuit), batch(circuit.under(pins="centres"))
    ours = times.pop("wirelengths")
    rows = [
        (f"Floorplans equal to the command's | {equal} of {cases} | all", equal == cases),
        (
            f"Time added to a search of {1e3 * own:.1f} ms | {1e3 * added:.2f} ms | 1 ms",
            added < 1e-3,
        ),
        (f"Runs of two threads over one | {ratio:.2f} | 1.7", ratio >= 1.7),
    ]
    for way, label in [("by_reduceat", "with `reduceat`"), ("by_degree", "by degree, in parts")]:
        task = f"{PLACEMENTS:,} wirelengths in {1e3 * ours:.0f} ms, against NumPy {label}"
        rows.append((f"{task} | {times[way] / ours:.1f} times as fast | 5", times[way] >= 5 * ours))
    print(f"| On {circuit.name} | Measured | Target |\n|---|---|---|")
    print(*(f"| {row}{'' if is_met else ', missed'} |" for row, is_met in rows), sep="\n")
    sys.exit(not all(is_met for _, is_met in rows))


if __name__ == "__main__":
    main()
