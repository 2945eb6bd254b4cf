PYTHON ?= python3
BIN := $(CURDIR)/.venv/bin
SOURCES := Cargo.toml Cargo.lock build.rs $(shell find src python -name '*.rs' -o -name '*.py' -o -name '*.pyi')

.PHONY: test test-rust test-python test-on docs lint lint-rust lint-python format bench soak

test: test-rust test-python

test-rust:
	cargo test --locked

test-python: .venv/installed
	$(BIN)/pytest --numprocesses 2

# The Python tests on another interpreter, in an environment of its own. A library that has no wheel
# for it is left out, and the tests that need it are skipped.
OTHER = target/python-$(shell $(INTERPRETER) -c "import sysconfig; print(sysconfig.get_config_var('SOABI'))")
test-on:
	$(if $(INTERPRETER),,$(error name the interpreter: make test-on INTERPRETER=python3.14t))
	$(INTERPRETER) -m venv $(OTHER)
	$(OTHER)/bin/python tests/install.py
	CARGO_TARGET_DIR=$(OTHER)/cargo $(OTHER)/bin/pip install --quiet --force-reinstall --no-deps .
	$(OTHER)/bin/pytest --numprocesses 2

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
