PYTHON ?= python3
BIN := $(CURDIR)/.venv/bin
SOURCES := Cargo.toml Cargo.lock build.rs $(shell find src python -name '*.rs' -o -name '*.py' -o -name '*.pyi')

.PHONY: test test-rust test-python test-on wheels check-targets docs lint lint-rust lint-python format bench soak

test: test-rust test-python

test-rust:
	cargo test --locked

test-python: .venv/installed
	$(BIN)/pytest --numprocesses 2

# The Python tests on another interpreter, in an environment of its own. A library that has no wheel
# for it is left out, and the tests that need it are skipped. With WHEELS=dist, the package is not
# built but taken from that folder.
OTHER = target/python-$(shell $(INTERPRETER) -c "import sysconfig; print(sysconfig.get_config_var('SOABI'))")
test-on:
	$(if $(INTERPRETER),,$(error name the interpreter: make test-on INTERPRETER=python3.14t))
	$(INTERPRETER) -m venv $(OTHER)
	$(OTHER)/bin/python tests/install.py
	CARGO_TARGET_DIR=$(OTHER)/cargo $(OTHER)/bin/pip install --quiet --force-reinstall --no-deps \
		$(if $(WHEELS),--no-index --find-links $(WHEELS) beadstring,.)
	$(OTHER)/bin/pytest --numprocesses 2

# A manylinux wheel in dist/ for each Python on the path, or each of INTERPRETERS. Zig links them
# against an old glibc, so that they run on other machines than this one.
VERSIONS := 3.11 3.12 3.13 3.14 3.14t 3.15 3.15t
# In the folder of a free-threaded Python, the name without a t is the same program.
INTERPRETERS ?= $(sort $(realpath $(foreach version,$(VERSIONS), \
	$(shell python$(version) -c "import sys; print(sys.executable)" 2>/dev/null))))
# Zig would link an unwinder of its own. But glibc ends a thread with this one, and where the two
# meet, a program crashes that ends while a daemon thread is inside the module.
UNWINDER = $(abspath $(shell $(CC) -print-file-name=libgcc_s.so.1))
wheels: .venv/tools
	$(if $(INTERPRETERS),,$(error name the interpreters: make wheels INTERPRETERS=python3))
	$(BIN)/pip install --quiet --group wheels
	PATH="$(BIN):$$PATH" maturin build --release --locked --zig --compatibility manylinux2014 \
		--target-dir target/zig --out dist --interpreter $(INTERPRETERS) -- -C link-arg=$(UNWINDER)
	for python in $(INTERPRETERS); do $$python tests/try_wheel.py dist || exit; done

# Checks and lints the crate for other systems. Each needs its standard library, but no linker:
# `rustup target add`, or conda-forge's rust-std-TARGET.
TARGETS ?= x86_64-pc-windows-msvc aarch64-apple-darwin x86_64-apple-darwin aarch64-unknown-linux-gnu
check-targets:
	PYO3_CROSS_PYTHON_VERSION=3.13 cargo clippy --locked --all-targets --features python \
		$(addprefix --target ,$(TARGETS)) -- -D warnings

docs: .venv/installed
	rm -rf docs/_build docs/api docs/gallery
	$(BIN)/sphinx-build --quiet --fail-on-warning docs docs/_build

# The seeded tests against backtracking, of tables and of readers, on many more seeds.
SEEDS ?= 0:20000
soak: .venv/installed
	BEADSTRING_SEEDS=$(SEEDS) $(BIN)/pytest --numprocesses auto --timeout 0 --quiet \
		$(shell grep -rl 'import.*SEEDS' tests/python --include='test_*.py')

lint: lint-rust lint-python

lint-rust: .venv/tools
	cargo fmt --check
	PYO3_PYTHON=$(BIN)/python cargo clippy --locked --all-targets --features python -- -D warnings

lint-python: .venv/installed
	$(BIN)/ruff format --check
	$(BIN)/ruff check
	$(BIN)/mypy
	$(BIN)/stubtest beadstring._core

format: .venv/tools
	cargo fmt
	$(BIN)/ruff format

bench: .venv/installed
	$(BIN)/pip install --quiet --group bench
	$(BIN)/python benches/run.py $(ARGS)

.venv/tools: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet 'pip>=25.1'
	$(BIN)/pip install --quiet --group test --group lint --group docs
	touch $@

# The tests run on what users get: a release wheel, built from the sdist. Its files all have
# one old date, so cargo would not see that they have changed.
.venv/installed: .venv/tools $(SOURCES)
	rm -rf target/wheels
	cargo clean --quiet --release --package beadstring
	CARGO_TARGET_DIR=$(CURDIR)/target $(BIN)/maturin build --release --sdist --locked \
		--interpreter $(BIN)/python --out target/wheels
	$(BIN)/pip install --quiet --force-reinstall --no-deps target/wheels/*.whl
	touch $@
