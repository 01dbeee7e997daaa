"""The tables of the docs, as Markdown, from the rows of results/."""

from collections.abc import Iterable, Sequence
from math import log
from statistics import median

from measuring import RESULTS, Row, legal_by_cost, read


def stored(name: str) -> list[Row]:
    return read(RESULTS / f"{name}.csv")


def markdown(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "".join(f"| {' | '.join(line)} |\n" for line in lines)


def cell(row: Row, column: str, form: str) -> str:
    return f"{float(row[column]):{form}}" if row.get(column) else ""


def speed_up(row: Row) -> float:
    return float(row["parquet_cpu_s"]) / float(row["cpu_s"])


def parquet_table(rows: list[Row]) -> str:
    def line(row: Row) -> list[str]:
        form = ".2f" if row["objective"] == "area" else ".3e"
        measure = "deadspace (%)" if row["objective"] == "area" else "area x HPWL"
        theirs = [cell(row, "parquet_quality", form), cell(row, "parquet_cpu_s", ".2f")]
        ours = [cell(row, "quality", form), cell(row, "cpu_s", ".4f")]
        gain = f"{speed_up(row):.0f}" if row["cpu_s"] else "not reached"
        return [measure, row["benchmark"], *theirs, *ours, gain]

    header = ["Quality", "Circuit", "Parquet", "CPU s", "floorlab", "CPU s", "Speed-up"]
    return markdown(header, map(line, rows))


def scaling_table(rows: list[Row]) -> str:
    def growth(row: Row) -> list[float]:
        blocks = int(row["blocks"])
        return [float(row["cpu_s"]), float(row["peak_mb"]), blocks * log(blocks)]

    def line(row: Row) -> list[str]:
        first = next(other for other in rows if other["family"] == row["family"])
        own = [
            f"{row['family']}-{row['blocks']}",
            cell(row, "hpwl_over_optimum", ".3f") or "does not fit",
            cell(row, "cpu_s", ".2f"),
            cell(row, "peak_mb", ".0f"),
        ]
        return own + [f"{a / b:.0f}" for a, b in zip(growth(row), growth(first), strict=True)]

    ratios = ["Time ratio", "Memory ratio", "n log n ratio"]
    return markdown(["Circuit", "HPWL over optimum", "CPU s", "MB", *ratios], map(line, rows))


def records_table(table: str) -> str:
    runs = stored("records/runs")

    def line(case: Row) -> list[str]:
        legal = legal_by_cost(case, runs)
        fits = f"{len(legal)} of {case['seeds']}"
        if not legal:
            return [case["name"], "", "", fits, ""]
        if table == "large":
            figures = [cell(legal[0], "deadspace_pct", ".2f"), cell(legal[0], "hpwl", ",.0f")]
            return [case["name"], *figures, fits, legal[0]["cpu_s"]]
        column, form = ("deadspace_pct", ".2f") if table == "area" else ("hpwl", ",.0f")
        middle = f"{median(float(row[column]) for row in legal):{form}}"
        published = f"{cell(case, 'published', form)} [{case['source']}]"
        return [case["name"], cell(legal[0], column, form), middle, fits, published]

    header = {
        "outline": ["Case", "Best HPWL", "Median", "Runs that fit", "Published"],
        "area": ["Case", "Best deadspace (%)", "Median", "Legal runs", "Published"],
        "large": ["Case", "Deadspace (%)", "HPWL", "Runs that fit", "CPU s"],
    }[table]
    return markdown(header, (line(it) for it in stored("records/cases") if it["table"] == table))


def paper_table(name: str, programs: Sequence[str], figures: dict[str, str]) -> str:
    """One of the LCG paper's tables, with the published figure in brackets after ours."""

    def pair(row: Row, program: str, figure: str) -> str:
        ours = cell(row, f"{program} {figure}", figures[figure])
        form = ",.2f" if figure in ("ds (%)", "wl (mm)") else ",.0f"
        theirs = cell(row, f"{program} (published) {figure}", form)
        return f"{ours} ({theirs})" if theirs else ours

    lines = (
        [row["name"], program, *(pair(row, program, figure) for figure in figures)]
        for row in stored(f"papers/{name}")
        for program in programs
    )
    return markdown(["Circuit", "Program", *figures], lines)


def comparison_table() -> str:
    rankings = [
        {row["variant"]: row for row in stored(f"studies/comparison-{equal}-{objective}-ranking")}
        for objective in ("area", "area-wirelength")
        for equal in ("moves", "time")
    ]
    ami49 = stored("studies/comparison-ami49-runs")

    def line(name: str) -> list[str]:
        ratios = (cell(ranking[name], "ratio to sequence-pair cost", ".3f") for ranking in rankings)
        deadspace = median(float(run["deadspace_pct"]) for run in ami49 if run["variant"] == name)
        return [f"`{name}`", *ratios, f"{deadspace:.2f}%"]

    header = ["Area, equal moves", "Equal time", "Area x HPWL, equal moves", "Equal time"]
    return markdown(["Representation", *header, "Deadspace on ami49"], map(line, rankings[1]))


def rectilinear_table() -> str:
    def line(row: Row) -> list[str]:
        means = (cell(row, f"{it} mean ds (%)", ".2f") + "%" for it in ("slack-spread", "slack"))
        return [f"`{row['case']}`", row["blocks"], row["polygons"], *means]

    header = ["Case", "Blocks", "Polygons", "Deadspace with `slack-spread`", "With `slack`"]
    return markdown(header, map(line, stored("papers/rectilinear-cases")))


def gate_table() -> str:
    def line(budget: str, loss: str, row: Row) -> list[str]:
        rates = (f"{row[it]} of {row['comparisons']}" for it in ("false_alarms", "caught"))
        return [budget, loss, *rates]

    lines = []
    for row in stored("gate/quality"):
        budget = f"{float(row['amount']):,g} {'moves' if row['budget'] == 'moves' else 's'}"
        lines.append(line(budget, f"{cell(row, 'loss_points', '.2f')} points of deadspace", row))
    lines += [line("An outside program", "15% more work", row) for row in stored("gate/work")]
    return markdown(["Runs", "Loss", "Harmless changes that failed", "Losses caught"], lines)


def provenance_table() -> str:
    lines = []
    for path in sorted(RESULTS.glob("*/provenance.txt")):
        facts = dict(line.split(": ", 1) for line in path.read_text().splitlines())
        own = (facts.get(name, "") for name in ("commit", "processor", "note"))
        lines.append([f"`{path.parent.name}`", *own])
    return markdown(["Part", "Commit", "Processor", "Note"], lines)


def tables() -> dict[str, str]:
    soft, hard = ["SP+TR", "LCG+TR"], ["Parquet", "sequence pair", "ACG", "LCG"]
    cost = {"t (s)": ".2f", "E": ",.0f"}
    return {
        "parquet": parquet_table(stored("speed/parquet")),
        "scaling": scaling_table(stored("speed/scaling")),
        **{table: records_table(table) for table in ("outline", "area", "large")},
        "table1": paper_table("table1", soft, {"ds (%)": ".3f", **cost}),
        "table2": paper_table("table2", soft, {"ds (%)": ".2f", "wl (mm)": ".2f", **cost}),
        "table3": paper_table("table3", hard, {"ds (%)": ".2f", "wl": ",.0f", **cost}),
        "provenance": provenance_table(),
        "gate": gate_table(),
        "comparison": comparison_table(),
        "rectilinear": rectilinear_table(),
    }
