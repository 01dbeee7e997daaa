#!/usr/bin/env bash
# The regression gate; docs/how-to/gate-ci.md explains it.
#   regress.sh check      compares this checkout with results/baseline
#   regress.sh baseline   makes this checkout's results the baseline
set -euo pipefail
cd "$(dirname "$0")/.."

case "${1-}" in
check | baseline) ;;
*) echo "usage: $0 check|baseline" >&2 && exit 2 ;;
esac

baseline=results/baseline
target=${CARGO_TARGET_DIR:-target}
floorlab=$target/release/floorlab
work=$target/regress

# Valgrind has no AVX-512, and a count must not depend on what the processor offers.
vectors=baseline
if grep -qsw avx2 /proc/cpuinfo; then vectors=avx2; fi
toolchain=$(rustc -vV | sed -n 's/^\(release\|host\): //p' | tr '\n' ' ')$vectors

# Prints one row of instructions.csv: count EXECUTABLE WORKLOAD SOLVE-ARGUMENTS...
count() {
    local executable=$1 workload=$2
    shift 2
    # No cache is simulated, but older versions still allocate one as large as the host's.
    FLOORLAB_VECTORS=$vectors valgrind --tool=cachegrind --cache-sim=no --LL=1048576,16,64 \
        --cachegrind-out-file="$work/counts" --log-file="$work/valgrind.log" \
        "$executable" --quiet solve --jobs 1 "$@" >/dev/null
    echo "$workload,$(sed -n 's/^summary: //p' "$work/counts"),$toolchain"
}

# Prints instructions.csv for every representation and sizer of an executable.
count_all() {
    local executable=$1 name description objective
    echo "Counting the instructions of $executable" >&2
    echo workload,instructions,toolchain
    "$executable" list representations | while read -r name description; do
        objective=area+wirelength
        if [[ $description == *"no wirelength"* ]]; then objective=area; fi
        count "$executable" "representation $name" synthetic-40 \
            --representation "$name" --objective $objective --moves 15000
    done
    "$executable" list sizers | while read -r name description; do
        count "$executable" "sizer $name" synthetic-12 --soft 0.5:2 --sizer "$name" \
            --representation lcg --objective perimeter --set sizing=every-move --moves 400
    done
}

# Stored counts hold for one toolchain. With another, the baseline's commit is built and counted.
recount_baseline() {
    local commit
    commit=$(git log -1 --format=%H -- $baseline 2>/dev/null) || true
    if [[ -z $commit ]] || grep -qsx "$commit" "$(git rev-parse --git-path shallow)"; then
        echo "warning: the stored counts are another toolchain's, and without the git history" \
            "they cannot be made again" >&2
        rm "$work/baseline/instructions.csv"
        return
    fi
    echo "The stored counts are another toolchain's; building the baseline, ${commit:0:12}" >&2
    local source=$work/source-$commit
    if [[ ! -x $source/target/release/floorlab ]]; then
        rm -rf "$work"/source-*
        mkdir -p "$source"
        git archive "$commit" | tar -x -C "$source"
        (cd "$source" && cargo build --release --locked -p floorlab --target-dir target)
    fi
    count_all "$source/target/release/floorlab" >"$work/baseline/instructions.csv"
}

has_valgrind() { command -v valgrind >/dev/null; }

if ! has_valgrind && [[ $1 == baseline || -n ${CI-} ]]; then
    echo "error: counting instructions needs valgrind" >&2
    exit 2
fi

cargo build --release --locked -p floorlab
rm -rf "$work/new" "$work/baseline" "$work/comparison.md"
mkdir -p "$work/new"
# A run that fails is a row, which the comparison reports; but it never enters a baseline.
"$floorlab" --quiet run experiments/regress.toml --out "$work/new" >/dev/null ||
    [[ $? == 1 && $1 == check ]]
if has_valgrind; then
    count_all "$floorlab" >"$work/new/instructions.csv"
else
    echo "warning: counting instructions needs valgrind" >&2
fi

if [[ $1 == baseline ]]; then
    mkdir -p $baseline
    cp "$work/new/runs.csv" "$work/new/instructions.csv" $baseline
    echo "Renewed $baseline. Commit it with the code that made it."
    exit
fi

cp -R $baseline "$work/baseline"
if has_valgrind && ! grep -qF ",$toolchain" $baseline/instructions.csv; then recount_baseline; fi
"$floorlab" compare "$work/baseline" "$work/new" --markdown "$work/comparison.md"
