#!/usr/bin/env bash
# Builds the wheel, installs it in a new environment outside the checkout, and tests it there with
# no Rust in PATH. After `make build`, only the binding is left to compile.
#
#   test-python.sh          test the working tree
#   test-python.sh FILE.whl test this wheel
#   test-python.sh git      test what pip installs from the last commit, by its git URL
#   test-python.sh bench    run the benchmark instead of the tests; it needs `make build`
set -euo pipefail
what=${1:-}
[[ $what != *.whl ]] || what=$(realpath "$what")
cd "$(dirname "$0")/.."
checkout=$PWD
CARGO_TARGET_DIR=$(realpath -m "${CARGO_TARGET_DIR:-target}")
export CARGO_TARGET_DIR PIP_DISABLE_PIP_VERSION_CHECK=1
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

python3 -m venv "$work/venv"
python=$work/venv/bin/python
case $what in
*.whl) package=$what ;;
git) package=git+file://$checkout ;;
*)
    # The builder's path stays the same, since pyo3 is compiled again for each new interpreter.
    python3 -m venv "$CARGO_TARGET_DIR/maturin"
    "$CARGO_TARGET_DIR/maturin/bin/pip" install -q 'maturin>=1.9.4,<2'
    PATH=$CARGO_TARGET_DIR/maturin/bin:$PATH maturin build --profile "${PROFILE:-release}" --out "$work"
    package=$(echo "$work"/floorlab-*-abi3-*.whl)
    ;;
esac
"$python" -m pip install -q "$package"

cd "$work"
export PATH=$work/venv/bin:/usr/bin:/bin
if [[ $what == bench ]]; then
    python "$checkout/crates/python/benches/speed.py" "$CARGO_TARGET_DIR/release/floorlab"
    exit
fi

# A newcomer has nothing but the package: no benchmarks, no pandas and no Optuna.
export FLOORLAB_OFFLINE=1 FLOORLAB_CACHE=$work/cache
python "$checkout/crates/python/tests/pages.py" "$checkout/README.md"
env -u FLOORLAB_DATA -u PARQUET floorlab --quiet reproduce --quick >/dev/null
grep -q '^synthetic-300,' out/quick/table3.csv

python -m pip install -q --no-compile -r "$checkout/crates/python/tests/requirements.txt"
export MYPY_CACHE_DIR=$CARGO_TARGET_DIR/mypy-python
MYPYPATH=$checkout/crates/python/python mypy --strict "$checkout"/crates/python/{python/floorlab,benches} \
    "$checkout/examples/python"
python -m mypy.stubtest floorlab._native
python -m pytest -q -p no:cacheprovider --basetemp "$work/tests" "$checkout/crates/python/tests"
