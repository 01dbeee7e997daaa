#!/usr/bin/env python3
"""Writes the figures of results/ into the README and the docs, between their markers."""

import argparse
import re
import sys

from figure_phrases import phrases
from figure_studies import study_tables
from figure_tables import tables
from measuring import PAGES, ROOT

MARKED = re.compile(r"<!-- (?!end )([a-z0-9-]+) -->.*?<!-- end -->", re.DOTALL)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", action="store_true", help="fail on a page that would change")
    args = parser.parse_args()
    all_tables = tables() | study_tables()
    figures = phrases() | {name: f"\n\n{table}\n" for name, table in all_tables.items()}
    unused, faults = set(figures), []
    for page in PAGES:
        old, name = page.read_text(encoding="utf-8"), page.relative_to(ROOT)
        marks = set(MARKED.findall(old))
        if unknown := marks - figures.keys():
            sys.exit(f"{name}: there is no figure named {', '.join(unknown)}")
        unused -= marks
        new = MARKED.sub(lambda it: f"<!-- {it[1]} -->{figures[it[1]]}<!-- end -->", old)
        if new != old and args.check:
            faults.append(f"{name} differs from results/; run `make figures`")
        elif new != old:
            page.write_text(new, encoding="utf-8")
    faults += [f"no page shows the figure {name}" for name in sorted(unused)]
    sys.exit("\n".join(faults) or None)


if __name__ == "__main__":
    main()
