# isinglct: from config.yaml to every table and figure. docs/workflow.md explains the design.

import os
import sys
from pathlib import Path

HOME = Path(workflow.basedir)
SCRIPTS = HOME / "scripts"
# In a clone, the library next to this file is the one to run, whichever copy is installed.
if (HOME / "src" / "isinglct").is_dir():
    sys.path.insert(0, str(HOME / "src"))
    os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, [sys.path[0], os.environ.get("PYTHONPATH")]))

from isinglct.errors import IsingError
from isinglct.pipeline.config_file import check_command_line
from isinglct.pipeline.run import FROZEN_PLAN_VARIABLE, Run

try:
    if workflow.is_main_process:
        check_command_line(sys.argv)
        given = workflow.config_settings
        RUN = Run.plan(SCRIPTS, given.configfiles, dict(given.config))
    else:
        RUN = Run.resume(SCRIPTS)
except (IsingError, OSError) as error:
    sys.exit(f"isinglct: {error}")


envvars:
    FROZEN_PLAN_VARIABLE,


report: "workflow/report/workflow.rst"


include: "workflow/rules/common.smk"
include: "workflow/rules/matrices.smk"
include: "workflow/rules/sweep.smk"
include: "workflow/rules/references.smk"
include: "workflow/rules/tables.smk"
include: "workflow/rules/figures.smk"
include: "workflow/rules/hooks.smk"


rule all:
    default_target: True
    input:
        outputs_of(TABLE_TASKS + FIGURE_TASKS),
        rules.verdict.output,


rule tables:
    input:
        outputs_of(TABLE_TASKS),
        rules.verdict.output,


rule figures:
    input:
        outputs_of(FIGURE_TASKS),
