PYTHON ?= python3
CORES ?= all
BIN := .venv/bin
# Constraints, not requirements: pyproject.toml says what to install, and the lock says which versions.
INSTALL := -m pip install --quiet --constraint requirements.lock

# An environment holds its own path, so one that has moved with the clone must be made again.
ifneq ($(shell cat .venv/installed 2>/dev/null),$(CURDIR))
.PHONY: .venv/installed
endif
ifneq ($(shell cat .venv-slurm/installed 2>/dev/null),$(CURDIR))
.PHONY: .venv-slurm/installed
endif
ifneq ($(shell cat .venv-docs/installed 2>/dev/null),$(CURDIR))
.PHONY: .venv-docs/installed
endif

.PHONY: paper quick figures test test-anywhere test-slow test-cluster test-wheel lint benchmark lock line-table docs docs-figures stage-graph

paper: .venv/installed
	$(BIN)/snakemake paper --cores $(CORES)

quick: .venv/installed
	$(BIN)/snakemake paper --cores $(CORES) --configfile src/isinglct/pipeline/quick.yaml

figures: .venv/installed
	$(BIN)/snakemake --cores $(CORES)

test: .venv/installed
	$(BIN)/pytest --numprocesses 2 --dist loadgroup

test-slow: .venv/installed
	$(BIN)/pytest -m slow --numprocesses 2 --dist loadgroup

# Needs root and Debian's slurm-wlm, munge and iproute2.
test-cluster: .venv-slurm/installed
	.venv-slurm/bin/pytest -m cluster tests/cluster

test-wheel: .venv/installed
	$(BIN)/pytest -m install --numprocesses 2 --dist loadgroup tests/install

# Needs micromamba, mamba or conda.
test-anywhere: .venv/installed
	$(BIN)/python benchmarks/anywhere.py

lint: .venv/installed
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/snakefmt --check Snakefile workflow

benchmark: .venv/installed
	$(BIN)/python benchmarks/speed.py
	$(BIN)/python benchmarks/accuracy.py
	$(BIN)/python benchmarks/densities.py
	$(BIN)/python benchmarks/bars.py
	$(BIN)/python benchmarks/continuum.py
	$(BIN)/python benchmarks/spectra.py
	$(BIN)/python benchmarks/labelling.py
	$(BIN)/python benchmarks/rings.py

lock: .venv/installed
	$(BIN)/python $(INSTALL) uv
	$(BIN)/uv pip compile --quiet --universal --python-version 3.11 --all-extras --no-header --no-annotate \
		--upgrade --output-file requirements.lock pyproject.toml

# The tables that ship. No rule reads the table that it computes, but the peaks need the stable levels.
line-table: .venv/installed
	$(BIN)/snakemake results/line/table.json --cores $(CORES)
	cp results/line/table.json src/isinglct/whole_line/
	cp results/line/vev_table.json src/isinglct/vacuum/
	$(BIN)/snakemake results/line/peaks.json results/line/table.npz --cores $(CORES)
	cp results/line/peaks.json src/isinglct/whole_line/
	cp results/line/table.npz src/isinglct/continuum/shipped/
	$(BIN)/python scripts/shipped_tables.py

# Sphinx repeats no warning for a page that it has cached, so each build starts afresh.
docs: .venv-docs/installed
	rm -rf site
	.venv-docs/bin/sphinx-build --quiet --fail-on-warning --fresh-env --doctree-dir .venv-docs/doctrees docs site

docs-figures: figures stage-graph
	cp results/tables/checks.csv docs/results/
	$(BIN)/snakemake figures --cores $(CORES) --set-threads timing=2 \
		--config 'figures={timing_delta_max: [12, 16, 20, 28, 36, 44, 48, 52, 56, 60]}'
	cp results/figures/*.png docs/figures/
	$(BIN)/python scripts/manual.py --examples

# tred drops each arrow that a longer path implies.
stage-graph: .venv/installed
	$(BIN)/snakemake paper --rulegraph dot --directory $$(mktemp -d) \
		| $(BIN)/python scripts/stage_graph.py > docs/figures/stages.dot
	tred docs/figures/stages.dot | dot -Grankdir=LR -Granksep=0.3 -Gnodesep=0.15 -Gdpi=130 -Nshape=box \
		-Nstyle=rounded -Nheight=0.35 -Nfontname=Helvetica -Nfontsize=12 -Tpng -o docs/figures/stages.png

.venv/installed: pyproject.toml requirements.lock
	"$(PYTHON)" -c 'import sys; sys.exit(0 if sys.version_info >= (3, 11) else "isinglct needs Python 3.11 or later: try make PYTHON=python3.11")'
	"$(PYTHON)" -m venv --clear .venv
	$(BIN)/python $(INSTALL) --editable '.[dev,cluster]'
	pwd -P > $@

# The SLURM plugin looks for a cluster at every start of Snakemake, so it gets an environment of its own.
.venv-slurm/installed: pyproject.toml requirements.lock
	"$(PYTHON)" -m venv --clear .venv-slurm
	.venv-slurm/bin/python $(INSTALL) --editable '.[slurm]' pytest hypothesis
	pwd -P > $@

.venv-docs/installed: pyproject.toml requirements.lock
	"$(PYTHON)" -m venv --clear .venv-docs
	.venv-docs/bin/python $(INSTALL) --editable '.[docs]'
	pwd -P > $@
