#!/usr/bin/env python3
"""Measures how the search scales with the circuit and, if PARQUET names its binary, the time that
floorlab needs to reach Parquet's quality. Run it while nothing else does."""

import argparse
import os
import re
import tempfile
from pathlib import Path
from statistics import median
from typing import Any

from figure_tables import parquet_table, scaling_table
from measuring import Row, run, write

SEEDS = ["1", "2", "3", "4", "5"]
MOVES_PER_BLOCK = 200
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


def against_parquet(floorlab: Path, parquet: str, name: str, objective: str) -> Row:
    """Our quality and time stay empty if no budget reached Parquet's quality."""
    target, time = parquet_medians(floorlab, parquet, name, objective)
    row = {"objective": objective, "benchmark": name}
    row |= {"parquet_quality": str(target), "parquet_cpu_s": f"{time:.6f}"}
    row |= {"quality": "", "cpu_s": ""}
    for speed_up in SPEED_UPS:
        solve = ["solve", name, "--objective", objective, "--time", str(time / speed_up), "--json"]
        runs = [run(floorlab, *solve, "--seed", seed) for seed in SEEDS]
        reached = median(quality(objective, done.figures()) for done in runs)
        if reached > target:
            break
        row |= {"quality": str(reached), "cpu_s": f"{median(done.cpu_s for done in runs):.6f}"}
    return row


def scaling(floorlab: Path, family: str, blocks: int) -> Row:
    """Memory is by GNU time: a child of this script would start at the script's own size."""
    solve = ["solve", f"{family}-{blocks}", "--whitespace", "10", "--json"]
    with tempfile.NamedTemporaryFile("r") as report:
        timed = ["/usr/bin/time", "-f", "%M", "-o", report.name]
        budget = ["--moves", str(MOVES_PER_BLOCK * blocks)]
        # Status 1 is a run that missed its outline, which is a result too.
        figures = run(*timed, floorlab, *solve, *budget, allowed=(0, 1)).figures()
        kilobytes = float(re.findall(r"\d+", report.read())[-1])
    return {
        "family": family,
        "blocks": str(blocks),
        "hpwl_over_optimum": f"{figures['hpwl_over_optimum']:.4f}" if figures["legal"] else "",
        "cpu_s": f"{figures['cpu_s']:.3f}",
        "peak_mb": f"{kilobytes / 1024:.2f}",
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("floorlab", type=lambda path: Path(path).resolve())
    parser.add_argument("--save", type=Path, metavar="DIR", help="also write the figures as CSV")
    args = parser.parse_args()
    rows = [
        scaling(args.floorlab, family, blocks)
        for family in ("squares", "chains")
        for blocks in (1000, 10_000, 100_000)
    ]
    print(scaling_table(rows), flush=True)
    if args.save:
        write(args.save / "scaling.csv", rows)
    if not (parquet := os.environ.get("PARQUET")):
        print("Set PARQUET to Parquet's binary to measure beside it.")
        return
    rows = [
        against_parquet(args.floorlab, parquet, name, objective)
        for objective in PARQUET_FLAGS
        for name in ("n100", "n200", "n300")
    ]
    print(parquet_table(rows))
    if args.save:
        write(args.save / "parquet.csv", rows)


if __name__ == "__main__":
    main()
