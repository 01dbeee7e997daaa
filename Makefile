# Benchmarks come from FLOORLAB_DATA, then the user's cache, then the network.
# Folders of other people's files beside the checkout are used when they are there.
ifneq ($(wildcard ../shared/benchmarks),)
export FLOORLAB_DATA ?= $(abspath ../shared/benchmarks)
endif
ifneq ($(wildcard ../shared/dialects),)
export FLOORLAB_DIALECTS ?= $(abspath ../shared/dialects)
endif
ifneq ($(wildcard ../shared/floorset),)
export FLOORLAB_FLOORSET ?= $(abspath ../shared/floorset)
endif

TARGET := $(or $(CARGO_TARGET_DIR),target)
FLOORLAB := $(TARGET)/release/floorlab
PYTHON_SOURCES := $(wildcard scripts/*.py experiments/programs/*.py)
FUZZ := --manifest-path fuzz/Cargo.toml

.PHONY: build test lint reproduce quick studies bench results figures regress baseline \
	test-design test-docs test-install test-python test-slurm

build:
	cargo build --release --locked -p floorlab

test:
	FLOORLAB_OFFLINE=1 cargo test --workspace --locked --no-fail-fast

lint:
	cargo fmt --all --check
	cargo clippy --workspace --all-targets --features floorlab-python/extension --locked -- -D warnings
	cargo fmt $(FUZZ) --check
	cp Cargo.lock fuzz # With the same versions, the libraries checked above are not checked again.
	cargo clippy $(FUZZ) --no-default-features --target-dir $(TARGET) -- -D warnings
	RUSTDOCFLAGS="-D warnings" cargo doc --workspace --no-deps --lib --locked
	ruff check .
	ruff format --check $(PYTHON_SOURCES) crates/python examples/python
	mypy --strict --ignore-missing-imports --cache-dir $(TARGET)/mypy $(PYTHON_SOURCES)
	shellcheck scripts/*.sh fuzz/run .ci/run
	cffconvert --validate

reproduce: build
	$(FLOORLAB) reproduce

quick: build
	$(FLOORLAB) reproduce --quick

studies: build
	$(FLOORLAB) reproduce --studies

bench: build
	cargo bench --workspace --locked --bench '*'
	scripts/bench.py $(FLOORLAB)
	scripts/test-python.sh bench

results: build
	scripts/results.sh $(FLOORLAB) $(PARTS)
	scripts/figures.py

figures:
	scripts/figures.py

regress:
	scripts/regress.sh check

baseline:
	scripts/regress.sh baseline

test-design: build
	scripts/test-design.sh $(FLOORLAB)

test-docs: build
	scripts/figures.py --check
	scripts/check_docs.py $(FLOORLAB)

test-install:
	scripts/test-install.sh $(FROM)

test-python: build
	scripts/test-python.sh $(FROM)

test-slurm: build
	scripts/test-slurm.sh $(FLOORLAB)
