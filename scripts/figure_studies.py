"""The figures of the studies of budgets, tuning, constraints and the LCG paper's protocol."""

from statistics import geometric_mean

from figure_tables import cell, markdown, stored
from measuring import Row

BUDGETS = [200, 2000, 20000]


def medians(representation: str) -> dict[str, Row]:
    """A representation's rows for area x HPWL, by circuit."""
    return {
        row["benchmark"]: row
        for row in stored("budgets/budgets")
        if (row["representation"], row["objective"]) == (representation, "area+wirelength")
    }


def ratio(name: str, other: str, circuit: str, budget: int) -> float:
    over, under = (float(medians(it)[circuit][f"median {budget}"]) for it in (name, other))
    return over / under


def table3_budgets() -> str:
    def line(budget: int) -> list[str]:
        rows = stored(f"budgets/budgets-table3-{budget}")
        figures = (("LCG ds (%)", ".2f"), ("LCG wl", ",.0f"))
        best = ([cell(row, *figure) for row in rows] for figure in figures)
        ratios = (
            [f"{ratio('lcg', rival, row['name'], budget):.3f}" for row in rows]
            for rival in ("sequence-pair", "acg")
        )
        return [f"{budget:,}", *map("; ".join, [*best, *ratios])]

    header = ["Moves a block", "LCG's ds (%)", "LCG's wl", "Over the sequence pair", "Over ACG"]
    return markdown(header, map(line, BUDGETS))


def comparison_budgets() -> str:
    def line(tuning: Row) -> list[str]:
        name = tuning["representation"]
        means = (
            geometric_mean(ratio(name, "sequence-pair", it, budget) for it in ("n100", "n200"))
            for budget in BUDGETS
        )
        constants = (cell(tuning, f"area x HPWL {it}", ".3f") for it in ("shared", "tuned"))
        return [f"`{name}`", *(f"{mean:.3f}" for mean in means), *constants]

    header = ["Representation", "200 moves a block", "2,000", "20,000", "Shared", "Tuned"]
    return markdown(header, map(line, stored("budgets/tuning")))


def protocol_time() -> str:
    rows = {
        (row["objective"], row["name"], row["shortcuts"]): row
        for row in stored("protocol/protocol-time")
    }
    cases = [("perimeter", it) for it in ("ami33", "ami49", "n100", "n200", "n300")]
    cases.insert(2, ("perimeter+wirelength", "ami49"))

    def line(title: str, shortcuts: str, figure: str) -> list[str]:
        own = (rows[objective, name, shortcuts] for objective, name in cases)
        return [title, *(cell(row, f"LCG over SP {figure}", ".2f") for row in own)]

    names = (name if goal == "perimeter" else f"{name}, Table II" for goal, name in cases)
    lines = [
        line("Edges", "all", "edges"),
        line("Time, paper's protocol", "none", "time"),
        line("Time, our fastest", "all", "time"),
    ]
    return markdown(["LCG over SP", *names], lines)


def constraints() -> str:
    families = ("pinned-33", "constrained-33")

    def line(row: Row) -> list[str]:
        cells = [f"`{row['representation']}`"]
        for it in families:
            legal, runs = row[f"{it} legal"], row[f"{it} runs"]
            cells += [f"{legal} of {runs}", cell(row, f"{it} HPWL", ".3f")]
        return cells

    header = ["Representation", "Pinned: legal", "HPWL", "All kinds: legal", "HPWL"]
    return markdown(header, map(line, stored("constraints/constraints")))


def study_tables() -> dict[str, str]:
    return {
        "table3-budgets": table3_budgets(),
        "comparison-budgets": comparison_budgets(),
        "protocol-time": protocol_time(),
        "constraints": constraints(),
    }
