"""A sequence pair in Python, checked and then compared with two built-in representations."""

from bisect import bisect_left
from random import Random

import floorlab


class Pair(floorlab.Representation):
    """Two orders: a is left of b if it is earlier in both, and below b if only in the second."""

    def start(self, rows: list[list[int]]) -> None:
        self.orders = [sum(reversed(rows), []), sum(rows, [])]

    def move(self, random: Random) -> None:
        self.before = self.orders
        self.orders = [order.copy() for order in self.orders]
        order = random.choice(self.orders)
        old, new = random.sample(range(len(order)), 2)
        order.insert(new, order.pop(old))

    def undo(self) -> None:
        self.orders = self.before

    def pack(self, sizes: list[tuple[int, int]]) -> list[list[int]]:
        first, second = self.orders
        rank = {block: at for at, block in enumerate(second)}
        corners = [[0, 0] for _ in sizes]
        for axis, order in enumerate([first, first[::-1]]):
            # A staircase: how far the blocks placed so far reach, up to each rank.
            ranks, ends = [-1], [0]
            for block in order:
                step = last = bisect_left(ranks, rank[block])
                corners[block][axis] = ends[step - 1]
                end = ends[step - 1] + sizes[block][axis]
                while last < len(ends) and ends[last] <= end:
                    last += 1
                ranks[step:last], ends[step:last] = [rank[block]], [end]
        return corners


if __name__ == "__main__":
    floorlab.check_representation(Pair, seeds=2, steps=30, long_run=100)
    columns = ["lcg", "sequence-pair", Pair]
    matrix = {"benchmarks": ["synthetic-20"], "representations": columns, "seeds": "1..5"}
    runs = floorlab.run({"matrix": matrix, "budget": {"moves": 5000}}, out="out/pair")
    print(floorlab.report(runs))
