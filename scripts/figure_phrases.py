"""The figures that stand inside the sentences of the README and the docs, from results/."""

from collections.abc import Iterable

from figure_tables import speed_up, stored
from measuring import Row, legal_by_cost

GSRC = ["n100", "n200", "n300"]
IBM = [f"ibm0{number}-outline" for number in range(1, 5)]


def span(values: Iterable[float], form: str) -> str:
    rising = sorted(values)
    return f"{rising[0]:{form}} to {rising[-1]:{form}}"


def listed(values: Iterable[float], form: str) -> str:
    *others, last = (f"{value:{form}}" for value in values)
    return f"{', '.join(others)} and {last}" if others else last


def column(rows: Iterable[Row], *names: str) -> list[float]:
    return [float(row[name]) for row in rows for name in names if row[name]]


def ratios(rows: Iterable[Row], over: str, under: str) -> list[float]:
    return [float(row[over]) / float(row[under]) for row in rows if row[over] and row[under]]


def where(rows: list[Row], name: str, *values: str) -> list[Row]:
    return [row for row in rows if row[name] in values]


def time_ratios(table: str, over: str, under: str) -> list[float]:
    """One program's CPU time divided by another's, over all seeds, for each circuit."""
    runs = stored(f"papers/{table}-runs")

    def seconds(circuit: Row, program: str) -> float:
        own = where(where(runs, "benchmark", circuit["name"]), "variant", program)
        return sum(column(own, "cpu_s"))

    return [seconds(row, over) / seconds(row, under) for row in stored(f"papers/{table}")]


def headline() -> dict[str, str]:
    def records(names: list[str], figure: str, form: str) -> tuple[str, str]:
        cases = where(stored("records/cases"), "name", *names)
        best = [legal_by_cost(case, stored("records/runs"))[0] for case in cases]
        return listed(column(best, figure), form), listed(column(cases, "published"), form)

    hpwl = records([f"{name}-hard-scaled" for name in GSRC], "hpwl", ",.0f")
    deadspace = records(["ami49-area", "n100-area"], "deadspace_pct", ".2f")
    table3 = stored("papers/table3")
    midsized = [row for row in stored("speed/scaling") if int(row["blocks"]) <= 10_000]
    return {
        "speed-up": span(map(speed_up, stored("speed/parquet")), ".0f"),
        "hpwl": hpwl[0],
        "published-hpwl": hpwl[1],
        "ibm-hpwl": listed(
            (float(run["hpwl"]) / 1e6 for run in where(stored("records/runs"), "name", *IBM)), ".2f"
        ),
        "over-optimum": span(
            (100 * it - 100 for it in column(midsized, "hpwl_over_optimum")), ".1f"
        ),
        "deadspace": deadspace[0],
        "published-deadspace": deadspace[1],
        "lcg-deadspace": listed(column(table3, "LCG ds (%)"), ".2f"),
        "published-lcg-deadspace": listed(column(table3, "LCG (published) ds (%)"), ".2f"),
        "lcg-wires": span(
            (100 - 100 * it for it in ratios(table3, "LCG wl", "LCG (published) wl")), ".0f"
        ),
    }


def wang_zhou() -> dict[str, str]:
    table1, table2, table3 = (stored(f"papers/table{number}") for number in (1, 2, 3))

    def product_excess(program: str) -> list[float]:
        """LCG's area x HPWL over another program's, in per cent."""

        def product(row: Row, name: str) -> float:
            return float(row[f"{name} wl"]) / (100 - float(row[f"{name} ds (%)"]))

        return [100 * product(row, "LCG") / product(row, program) - 100 for row in table3]

    def sizing(*circuits: str) -> str:
        rows = where(table1 + table2, "name", *circuits)
        return span(column(rows, "SP+TR sizing (%)", "LCG+TR sizing (%)"), ".0f")

    largest = where(stored("studies/edges"), "n", "1000")
    sized = [f"{sizer}, t (ms)" for sizer in ("trust-region", "exact")]
    gains = [ratios(largest, f"{it} sequence-pair", f"{it} lcg")[0] for it in sized]
    return {
        "against-parquet": listed((-excess for excess in product_excess("Parquet")), ".0f"),
        "time-against-acg": span(time_ratios("table3", "LCG", "ACG"), ".2f"),
        "edges-against-acg": span(ratios(table3, "LCG E", "ACG E"), ".2f"),
        "edges-against-sp": listed(ratios(table1, "LCG+TR E", "SP+TR E"), ".2f"),
        "time-against-sp": listed(
            (time_ratios(it, "LCG+TR", "SP+TR")[-1] for it in ("table1", "table2")), ".2f"
        ),
        "sizing-small": sizing("apte", "xerox", "hp"),
        "sizing-large": sizing("ami33", "ami49"),
        "sizing-gain": listed(gains, ".1f"),
        **{
            f"{name}-edges": listed(
                column(where(stored("studies/edges"), "n", "100", "1000"), f"edges {name}"), ",.0f"
            )
            for name in ("lcg", "acg", "sequence-pair")
        },
    }


def chen_fan() -> dict[str, str]:
    times = ratios(stored("papers/convex"), "reduced t (ms)", "full t (ms)")
    return {"reduced-time": span(times, ".1f")}


def wu_dai() -> dict[str, str]:
    graphs, sizers = stored("papers/rectilinear-graphs"), stored("papers/rectilinear-sizers")
    shown = where(graphs, "blocks", "20", "100", "1000")
    times = [
        ratios(sizers, f"{it} time (us)", "exact time (us)") for it in ("slack", "slack-spread")
    ]
    return {
        "reduced-edges": listed(column(shown, "non-redundant edges"), ",.0f"),
        "complete-edges": listed(column(shown, "complete edges"), ",.0f"),
        "reduced-gain": listed(column(shown, "speed-up"), ".1f"),
        "slack-excess": span(column(sizers, "slack mean excess (%)"), ".1f"),
        "spread-excess": span(column(sizers, "slack-spread mean excess (%)"), ".2f"),
        "slack-time": span(times[0] + times[1], ".1f"),
    }


def wang_wong() -> dict[str, str]:
    rectangles = [row for number in (1, 2, 3) for row in stored(f"papers/selection-{number}")]
    l_shapes = stored("papers/selection-4")
    return {
        "r-excess": span(column(rectangles, "with R_Selection excess (%)"), ".2f"),
        "r-memory": span(ratios(rectangles, "exact M", "with R_Selection M"), ".1f"),
        "r-time": span(ratios(rectangles, "exact CPU (s)", "with R_Selection CPU (s)"), ".1f"),
        "most-held": f"{max(column(rectangles, 'exact held')):,.0f}",
        "l-excess": span(column(l_shapes, "with L_Selection excess (%)"), ".2f"),
        "l-memory": span(ratios(l_shapes, "K1 = 40 M", "with L_Selection M"), ".1f"),
        "l-time": span(ratios(l_shapes, "with L_Selection CPU (s)", "K1 = 40 CPU (s)"), ".1f"),
    }


def phrases() -> dict[str, str]:
    return headline() | wang_zhou() | chen_fan() | wu_dai() | wang_wong()
