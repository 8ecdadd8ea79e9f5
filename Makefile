PYTHON ?= $(shell command -v python3.11 || command -v python3 || command -v python)
BIN := .venv/$(if $(filter Windows_NT,$(OS)),Scripts,bin)
export PATH := $(CURDIR)/$(BIN):$(PATH)

.PHONY: all install stages test lint lab field accept docs archive bench lock

all: stages
	@test -e .git || $(BIN)/dvc config --local core.no_scm true
	$(BIN)/dvc repro
	@$(BIN)/windmaint verify --exit-zero

install: .venv/installed

.venv/installed: requirements.lock pyproject.toml
	test -x $(BIN)/python || "$(PYTHON)" -m venv .venv
	test -x $(BIN)/uv || $(BIN)/python -m pip install --quiet --constraint requirements.lock uv
	$(BIN)/uv pip install --quiet --python $(BIN)/python --compile-bytecode -r requirements.lock -e .
	$(BIN)/python -m compileall -q src
	touch $@

stages: install
	$(BIN)/python src/run_stage.py stages

test: install
	OMP_NUM_THREADS=1 $(BIN)/pytest --disable-plugin-autoload -p xdist \
		--numprocesses 2 --dist loadfile --no-loadscope-reorder

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

lab: install
	JUPYTER_PREFER_ENV_PATH=1 $(BIN)/jupyter lab --ServerApp.root_dir=. \
		--ContentsManager.pre_save_hook=windmaint.pipeline.lab.before_save notebooks/00_guide.ipynb

field: stages
	$(BIN)/python src/run_stage.py field "$(FILE)" --from "$(FROM)" --farm "$(FARM)"
	$(MAKE) all

accept: all
	$(BIN)/windmaint verify --accept
	$(MAKE) docs

docs: install
	$(BIN)/python scripts/update_docs.py

archive: all
	$(BIN)/python scripts/make_archive.py

bench: install
	$(BIN)/python benchmarks/run.py
	PYTHONPATH=tests $(BIN)/python benchmarks/planner.py --quick
	$(BIN)/python benchmarks/monitor_speed.py

lock:
	$(BIN)/uv pip compile --quiet --universal --python-version 3.11 --all-extras --no-annotate \
		--custom-compile-command "make lock" pyproject.toml --output-file requirements.lock
