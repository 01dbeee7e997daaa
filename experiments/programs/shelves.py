#!/usr/bin/env python3
"""An outside program for floorlab: packs the blocks on shelves, in the best of many orders.

Usage: shelves.py CIRCUIT.toml PLACEMENT.pl SEED [TRIES [PROGRESS.csv]]. Needs Python 3.11.
"""

import math
import os
import random
import sys
import time
import tomllib
from pathlib import Path
from typing import Any, NamedTuple


class Block(NamedTuple):
    name: str
    width: float
    height: float


Placed = list[tuple[Block, float, float]]


def read_block(table: dict[str, Any]) -> Block:
    if "size" in table:
        return Block(table["name"], *table["size"])
    if "area" not in table:
        sys.exit(f"{table['name']} is neither a hard nor a soft rectangle")
    least, greatest = table["aspect"]
    width = math.sqrt(table["area"] * min(max(1.0, least), greatest))
    return Block(table["name"], width, table["area"] / width)


def pack(blocks: list[Block], shelf_width: float) -> Placed:
    placed: Placed = []
    x = y = top = 0.0
    for block in blocks:
        if x + block.width > shelf_width:
            x, y = 0.0, top
        placed.append((block, x, y))
        x += block.width
        top = max(top, y + block.height)
    return placed


def area(placed: Placed) -> float:
    width = max(x + block.width for block, x, _ in placed)
    return width * max(y + block.height for block, _, y in placed)


def main(
    circuit: str, placement: str, seed: str, tries: str = "200", progress: str = os.devnull
) -> None:
    tables = tomllib.loads(Path(circuit).read_text(encoding="utf-8"))["block"]
    blocks = [read_block(table) for table in tables]
    side = math.sqrt(sum(block.width * block.height for block in blocks))
    rng = random.Random(int(seed))

    def attempt() -> Placed:
        order = sorted(blocks, key=lambda block: -block.height * rng.uniform(1.0, 1.1))
        return pack(order, side * rng.uniform(0.9, 1.3))

    best: Placed = []
    least = math.inf
    with open(progress, "w", encoding="utf-8") as reports:
        print("cpu_s,moves,area", file=reports)
        for moves in range(1, int(tries) + 1):
            placed = attempt()
            if (found := area(placed)) < least:
                best, least = placed, found
            print(f"{time.process_time()},{moves},{least}", file=reports)
    rows = [f"{b.name} {x} {y} DIMS = ({b.width}, {b.height}) : N\n" for b, x, y in best]
    Path(placement).write_text("".join(rows), encoding="utf-8")


if __name__ == "__main__":
    main(*sys.argv[1:])
