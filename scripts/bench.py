#!/usr/bin/env python3
"""Measures how a move scales with the circuit and, if PARQUET names its binary, the time that
floorlab needs to reach Parquet's quality. Run it while nothing else does."""

import argparse
import os
import re
import tempfile
from collections.abc import Sequence
from math import log
from pathlib import Path
from statistics import median
from typing import Any

from measuring import Process, publish, run

SEEDS = ["1", "2", "3", "4", "5"]
# Each is tried in turn, and the last that reaches Parquet's quality is reported.
SPEED_UPS = [10, 30, 100, 300, 1000]
PARQUET_FLAGS = {
    "area": ["-noScaleTerms"],
    "area+wirelength": ["-minWL", "-areaWeight", "0.5", "-wireWeight", "0.5", "-noScaleTerms"],
}


def quality(objective: str, figures: dict[str, Any]) -> float:
    if objective == "area":
        return float(figures["deadspace_pct"])
    return float(figures["area"] * figures["hpwl"])


def show(objective: str, value: float) -> str:
    return f"{value:.2f}% deadspace" if objective == "area" else f"{value:.3e} area x HPWL"


def parquet_medians(floorlab: Path, parquet: str, name: str, objective: str) -> tuple[float, float]:
    """Parquet's median quality, by our check, and its median CPU time."""
    qualities, times = [], []
    with tempfile.TemporaryDirectory() as folder:
        run(floorlab, "convert", name, f"{folder}/circuit.blocks")
        for seed in SEEDS:
            flags = [*PARQUET_FLAGS[objective], "-s", seed, "-savePl", f"placed{seed}"]
            times.append(run(parquet, "-f", "circuit", *flags, folder=folder).cpu_s)
            placed = f"{folder}/placed{seed}.pl"
            verdict = run(floorlab, "verify", name, placed, "--trust-dims", "--json")
            qualities.append(quality(objective, verdict.figures()))
    return median(qualities), median(times)


def against_parquet(floorlab: Path, parquet: str, name: str, objective: str) -> Sequence[str]:
    target, time = parquet_medians(floorlab, parquet, name, objective)
    ours = ["not reached", "", ""]
    for speed_up in SPEED_UPS:
        solve = [
            str(floorlab),
            "solve",
            name,
            "--objective",
            objective,
            "--time",
            str(time / speed_up),
        ]
        runs = [run(*solve, "--seed", seed, "--json") for seed in SEEDS]
        reached = median(quality(objective, done.figures()) for done in runs)
        if reached > target:
            break
        taken = median(done.cpu_s for done in runs)
        ours = [show(objective, reached), f"{taken:.4f}", f"{time / taken:.0f}"]
    return [objective, name, show(objective, target), f"{time:.2f}", *ours]


def peak_megabytes(*command: str | Path) -> float:
    """By GNU time: a child of this script would start at the script's own size."""
    with tempfile.NamedTemporaryFile("r") as report:
        run("/usr/bin/time", "-f", "%M", "-o", report.name, *command)
        return float(re.findall(r"\d+", report.read())[-1]) / 1024


def scaling(floorlab: Path) -> list[Sequence[str]]:
    """Set-up and finishing cancel between a short run and a long one."""
    rows: list[Sequence[str]] = []
    first: tuple[float, float, float] | None = None
    for blocks in [300, 1000, 3000, 10000]:
        solve = [
            str(floorlab),
            "solve",
            f"synthetic-{blocks}",
            "--set",
            "redistribution=off",
            "--json",
        ]
        moves = 60_000_000 // blocks
        times = [
            min(cpu_s(run(*solve, "--moves", str(budget))) for _ in range(3))
            for budget in (moves, 3 * moves)
        ]
        per_move = (times[1] - times[0]) / (2 * moves)
        memory = peak_megabytes(*solve, "--moves", str(moves))
        own = (per_move, memory, blocks * log(blocks))
        first = first or own
        ratios = [f"{value / base:.1f}" for value, base in zip(own, first, strict=True)]
        rows.append([f"{blocks:,}", f"{1e6 * per_move:.1f}", f"{memory:.0f}", *ratios])
    return rows


def cpu_s(process: Process) -> float:
    return float(process.figures()["cpu_s"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("floorlab", type=lambda path: Path(path).resolve())
    parser.add_argument("--save", action="store_true", help="rewrite the tables in the docs")
    args = parser.parse_args()
    header = ["Blocks", "µs per move", "MB", "Time ratio", "Memory ratio", "n log n ratio"]
    publish("scaling", header, scaling(args.floorlab), args.save)
    if not (parquet := os.environ.get("PARQUET")):
        print("Set PARQUET to Parquet's binary to measure beside it.")
        return
    rows = [
        against_parquet(args.floorlab, parquet, name, objective)
        for objective in PARQUET_FLAGS
        for name in ("n100", "n200", "n300")
    ]
    header = ["Objective", "Circuit", "Parquet", "CPU s", "floorlab", "CPU s", "Speed-up"]
    publish("parquet", header, rows, args.save)


if __name__ == "__main__":
    main()
