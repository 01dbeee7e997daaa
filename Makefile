# Benchmarks come from FLOORLAB_DATA, then the user's cache, then the network.
# A folder of them beside the checkout is used when it is there.
BESIDE := $(abspath ../shared/benchmarks)
ifneq ($(wildcard $(BESIDE)),)
export FLOORLAB_DATA ?= $(BESIDE)
endif

FLOORLAB := $(or $(CARGO_TARGET_DIR),target)/release/floorlab
PYTHON_SOURCES := $(wildcard scripts/*.py experiments/programs/*.py)

.PHONY: build test lint reproduce quick studies records bench regress baseline test-slurm

build:
	cargo build --release --locked -p floorlab

test:
	FLOORLAB_OFFLINE=1 cargo test --workspace --locked

lint:
	cargo fmt --all --check
	cargo clippy --workspace --all-targets --locked -- -D warnings
	RUSTDOCFLAGS="-D warnings" cargo doc --workspace --no-deps --lib --locked
	ruff check .
	ruff format --check $(PYTHON_SOURCES)
	mypy --strict --ignore-missing-imports --cache-dir target/mypy $(PYTHON_SOURCES)

reproduce: build
	$(FLOORLAB) reproduce

quick: build
	$(FLOORLAB) reproduce --quick

studies: build
	$(FLOORLAB) reproduce --studies

records: build
	scripts/records.py $(FLOORLAB)

bench: build
	cargo bench --workspace --locked --bench '*'
	scripts/bench.py $(FLOORLAB)

regress:
	scripts/regress.sh check

baseline:
	scripts/regress.sh baseline

test-slurm: build
	scripts/test-slurm.sh $(FLOORLAB)
