#!/usr/bin/env bash
# Measures again what results/ holds; docs/results/performance.md explains it.
#   results.sh FLOORLAB [PART...]
set -euo pipefail
floorlab=$(realpath "${1:?usage: results.sh FLOORLAB [PART...]}")
shift
cd "$(dirname "$0")/.."
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

refuse() { echo "error: $*" >&2 && exit 2; }

# keep PART: replaces that part by the tables in $work/PART and the runs behind them.
keep() {
    rm -rf "results/$1"
    mkdir "results/$1"
    cp "$work/$1"/*.csv "results/$1"
    for runs in "$work/$1"/*/runs.csv; do
        cp "$runs" "results/$1/$(basename "$(dirname "$runs")")-runs.csv"
    done
}

measure() {
    case $1 in
    papers)
        "$floorlab" reproduce --out "$work/papers"
        keep papers
        ;;
    studies)
        "$floorlab" reproduce edges comparison --out "$work/studies"
        "$floorlab" run experiments/comparison-ami49.toml --out "$work/studies/comparison-ami49"
        keep studies
        ;;
    protocol)
        "$floorlab" reproduce protocol --out "$work/protocol"
        keep protocol
        ;;
    budgets)
        "$floorlab" reproduce budgets tuning --out "$work/budgets"
        keep budgets
        cp "$work"/budgets/budgets/report/figures/sweep-*-n200-cost.svg results/budgets/n200.svg
        ;;
    constraints)
        "$floorlab" reproduce constraints --out "$work/constraints"
        keep constraints
        ;;
    speed) scripts/bench.py "$floorlab" --save results/speed ;;
    gate) scripts/gate_rates.py "$floorlab" ;;
    records) scripts/records.py "$floorlab" ;;
    baseline) scripts/regress.sh baseline ;;
    picture) "$floorlab" solve synthetic-50 --whitespace 8 --pads scaled --out results/floorplan.svg --force ;;
    esac
}

all=(papers studies protocol budgets constraints speed records gate baseline picture)
parts=("${@:-${all[@]}}")
for part in "${parts[@]}"; do
    [[ " ${all[*]} " == *" $part "* ]] || refuse "no part \`$part\`; there are: ${all[*]}"
    if [[ $part =~ papers|speed && ! -x ${PARQUET-} ]]; then
        refuse "\`$part\` is measured beside Parquet; set PARQUET to its binary"
    fi
    # Without the real circuits, `reproduce` would go on with generated ones.
    if [[ $part =~ papers|studies|protocol|budgets ]]; then
        for name in apte xerox hp ami33 ami49 n10 n30 n50 n100 n200 n300; do
            "$floorlab" info $name >/dev/null
        done
    fi
done

commit=$(git rev-parse --short=12 HEAD)
git diff --quiet HEAD -- crates experiments Cargo.toml Cargo.lock || commit+=-dirty
cpu=$(sed -n '/^model name/{s/.*: //p;q}' /proc/cpuinfo)
for part in "${parts[@]}"; do
    measure "$part"
    # The baseline and the picture have budgets in moves, and so depend on no machine.
    [[ $part =~ baseline|picture ]] || cat >"results/$part/provenance.txt" <<TEXT
commit: $commit
compiler: $(rustc --version)
processor: $cpu, $(nproc) cores
date: $(date -u +%F)
TEXT
done
