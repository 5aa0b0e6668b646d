# isinglct: from config.yaml to every table and figure. The calculation is in workflow/rules/.

import os
import sys
from pathlib import Path

HOME = Path(str(workflow.current_basedir)).resolve()
sys.path.insert(0, str(HOME / "workflow"))
# In a clone, the library next to this file is the one to run, whichever copy is installed.
if (HOME / "src" / "isinglct").is_dir():
    sys.path.insert(0, str(HOME / "src"))
    os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, [sys.path[0], os.environ.get("PYTHONPATH")]))
# A notebook names a backend that its subprocesses may not have.
os.environ["MPLBACKEND"] = "agg"

from isinglct.pipeline import notices
from isinglct.pipeline.record import RECORD_VARIABLE
from run_settings import start_run
from snakemake_conveniences import describe_rule
from snakemake_internals import Supervisor, fixed_outputs, one_line_errors

with one_line_errors():
    RUN = start_run(workflow, config, HOME)
config = RUN.settings
os.environ.setdefault(RECORD_VARIABLE, "")


envvars:
    RECORD_VARIABLE,


report: "workflow/report/workflow.rst"


include: "workflow/rules/common.smk"
# The paper, from the basis to figure 10.
include: "workflow/rules/paper/matrices.smk"
include: "workflow/rules/paper/sweep.smk"
include: "workflow/rules/paper/comparisons.smk"
include: "workflow/rules/paper/tables.smk"
include: "workflow/rules/paper/figure_tables.smk"
include: "workflow/rules/paper/figures.smk"
# What we add.
include: "workflow/rules/rest_frame.smk"
include: "workflow/rules/converged.smk"
include: "workflow/rules/whole_line.smk"
include: "workflow/rules/spectra.smk"
include: "workflow/rules/particles.smk"
include: "workflow/rules/continuum.smk"
include: "workflow/rules/volume.smk"
include: "workflow/rules/minimal_models.smk"
include: "workflow/rules/tools.smk"
include: "workflow/rules/checks.smk"
include: "workflow/rules/figures.smk"
include: "workflow/rules/drawing.smk"


with one_line_errors():
    SUPERVISOR = Supervisor.of(workflow, RUN, find_stored_matrices)


rule all:
    """Every table and figure, and the verdict of the checks."""
    default_target: True
    input:
        lambda _: fixed_outputs(workflow, "results/tables/", "results/figures/"),
        VERDICT,
    message:
        "All tables and figures are made"


rule paper:
    """The paper's ten figures and its table, and nothing else."""
    input:
        lambda _: fixed_outputs(workflow, *(f"results/figures/fig{number:02}_" for number in range(1, 11))),
        "results/tables/table1.csv",
    message:
        "The paper's figures and table are made"


rule tables:
    """Every table, and the verdict of the checks."""
    input:
        lambda _: fixed_outputs(workflow, "results/tables/"),
        VERDICT_ON_TABLES,
    message:
        "All tables are made"


rule figures:
    """Every figure."""
    input:
        lambda _: fixed_outputs(workflow, "results/figures/"),
    message:
        "All figures are made"


onsuccess:
    if not notices.say_finished(SUPERVISOR.recipes):
        sys.exit(1)


onerror:
    notices.say_failed()
