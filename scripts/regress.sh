#!/usr/bin/env bash
# The regression gate; docs/how-to/gate-ci.md explains it.
#   regress.sh check      compares this checkout with results/baseline
#   regress.sh baseline   makes this checkout's results the baseline
# FLOORLAB names an executable to use instead of a release build of this checkout.
set -euo pipefail
cd "$(dirname "$0")/.."

case "${1-}" in
check | baseline) mode=$1 ;;
*) echo "usage: $0 check|baseline" >&2 && exit 2 ;;
esac

baseline=results/baseline
target=${CARGO_TARGET_DIR:-target}
floorlab=${FLOORLAB:-$target/release/floorlab}
work=$target/regress

# Valgrind has no AVX-512, so one width serves all runs, whatever else the processor offers.
export FLOORLAB_VECTORS=baseline
if grep -qsw avx2 /proc/cpuinfo; then FLOORLAB_VECTORS=avx2; fi
toolchain=$(rustc -vV | sed -n 's/^\(release\|host\): //p' | tr '\n' ' ')$FLOORLAB_VECTORS

# A run that fails is a row, which the comparison reports; but it never enters a baseline.
run() {
    "$floorlab" --quiet run experiments/regress.toml --out "$work/new" "$@" >/dev/null ||
        [[ $? == 1 && $mode == check ]]
}

# Stored counts hold for one toolchain. With another, the baseline's commit is built and run again.
remake_baseline() {
    local commit source
    commit=$(git log -1 --format=%H -- $baseline 2>/dev/null) || true
    if [[ -z $commit ]] || grep -qsx "$commit" "$(git rev-parse --git-path shallow)"; then
        echo "warning: the stored counts are another toolchain's, and without the git history" \
            "they cannot be made again" >&2
        counts=false
        return
    fi
    source=$work/source-$commit
    if ! grep -qsxF "$toolchain" "$source/$baseline/toolchain.txt"; then
        echo "The stored counts are another toolchain's; building the baseline, ${commit:0:12}" >&2
        rm -rf "$work"/source-*
        mkdir -p "$source"
        git archive "$commit" | tar -x -C "$source"
        env -u FLOORLAB -u CARGO_TARGET_DIR "$source/scripts/regress.sh" baseline >/dev/null
    fi
    baseline=$source/$baseline
}

counts=true
if ! command -v valgrind >/dev/null; then
    echo "counting instructions needs valgrind" >&2
    [[ $mode == check && -z ${CI-} ]] || exit 2
    counts=false
fi
if [[ $mode == check ]] && $counts && ! grep -qsxF "$toolchain" $baseline/toolchain.txt; then
    remake_baseline
fi

[[ -n ${FLOORLAB-} ]] || cargo build --release --locked -p floorlab
rm -rf "$work/new" "$work/comparison.md"
run
# Counting is slow, so it covers each representation and each sizer in one variant only.
if $counts; then
    run --count-instructions --filter 'variant=* wired,sized*' --filter seed=1,2,3,4,5
fi

if [[ $mode == check ]]; then
    exec "$floorlab" compare "$baseline" "$work/new" --markdown "$work/comparison.md"
fi
rm -rf "$baseline"
mkdir -p "$baseline"
cp "$work/new/runs.csv" "$baseline"
echo "$toolchain" >"$baseline/toolchain.txt"
echo "Renewed $baseline. Commit it with the code that made it."
