"""Every use of Snakemake that its manual does not promise, each with its reason.

tests/workflow/ has a test for each, named beside it. pyproject.toml pins the major version.
"""

import atexit
import contextlib
import copy
import logging
import secrets
import shutil
import sys
from collections.abc import Callable, Collection
from pathlib import Path
from typing import Any

from snakemake.common.configfile import load_configfile
from snakemake.logging import logger
from snakemake.utils import update_config

from isinglct.errors import InputError, IsingError
from isinglct.memory import machine_megabytes
from isinglct.pipeline import notices, store
from isinglct.pipeline.config_file import check_command_line, config_files, layered_config
from isinglct.pipeline.costs import check_job_fits
from isinglct.pipeline.fingerprint import PACKAGE, file_digest, imported_files, save_summaries
from isinglct.pipeline.paths import RECORDS, STORE
from isinglct.pipeline.receipts import Recipe
from isinglct.pipeline.record import Record
from isinglct.pipeline.settings import validate


def start_run(workflow: Any, config: dict[str, Any], home: Path) -> Record:
    """Read and validate the config. A queued job reads the Snakefile again, and gets its run's record.

    Snakemake's `config` has lost which files it came from, and reads 036 as 30, so we read them ourselves.
    (test_the_config_is_found_and_named, test_a_cluster_run_gives_the_tables_of_a_local_run)
    """
    if not workflow.is_main_process:
        return Record.load()
    check_command_line(sys.argv)
    if workflow.modifier.path_modifier.prefix:
        raise InputError("results cannot move under a module's `prefix`: drop it, and use --directory")
    if workflow.modifier.is_main_snakefile():
        given = workflow.config_settings
        named = [*map(Path, workflow.configfiles[len(given.configfiles) :]), *given.configfiles]
        loaded: dict[str, Any] = {}
        for layer in (*map(load_configfile, named), given.config):
            update_config(loaded, copy.deepcopy(dict(layer)))
        files = config_files(named, [Path(workflow.workdir_init), home])
        changed = {key: value for key, value in config.items() if loaded.get(key) != value}
        overrides = {"--config": dict(given.config), "the Snakefile": changed}
    else:
        files, overrides = [] if config else config_files([]), {"the module's config": config}
    notices.say_config([*map(str, files), *(name for name, layer in overrides.items() if layer)])
    return Record(validate(layered_config(files, *overrides.values())).model_dump())


class Supervisor:
    """Steps in between the reading of the rules and the first job, where Snakemake has no hook.

    `onstart` comes too late, and is not called in a module, in a dry run or when there is nothing to do.
    """

    def __init__(
        self, workflow: Any, record: Record, find_matrices: Callable[[Collection[str]], None]
    ) -> None:
        self._workflow, self._record, self._find_matrices = workflow, record, find_matrices
        self._build_dag, workflow._build_dag = workflow._build_dag, self._build_and_review
        self._rules_with_receipts: list[Any] = []
        self._foreign: dict[Path, str] = {}
        self.recipes: list[Recipe] = []
        # These two lines would be half of the console, and no --quiet drops only them. (test_the_console…)
        logger.addFilter(_is_no_scheduler_chatter)

    def _build_and_review(self) -> None:
        workflow, dag = self._workflow, self._workflow.dag
        self._add_code_params()
        if not workflow.is_main_process:
            return self._build_dag()
        if not workflow.dryrun:
            atexit.register(self._warn, Path.cwd())
        forced_rules, forced_files = set(dag.forcerules), set(dag.forcefiles)
        try:
            save_summaries()
            self._find_matrices([rule.name for rule in forced_rules])
            self._update_needrun, dag.update_needrun = dag.update_needrun, self._force_what_is_wrong
            self._build_dag()
            dag.cleanup()
            jobs = list(dag.needrun_jobs())
            if workflow.executor_plugin is not None and not workflow.touch:
                self._budget(jobs)
            if workflow.executor_plugin is not None and not (workflow.dryrun or workflow.touch):
                asked = [job for job in jobs if job.rule in forced_rules or forced_files & set(job.output)]
                self._prepare(jobs, forced=list(dag.bfs(dag.depending, *asked)))
        except (IsingError, OSError) as error:
            sys.exit(f"isinglct: {error}")
        return None

    def _add_code_params(self) -> None:
        """Snakemake sees no edit to an imported module, so each script's fingerprint becomes a param.

        Here it reaches the rules of users too. (test_extending.py)
        """
        for rule in self._workflow.rules:
            script = Path(str(rule.basedir), rule.script) if isinstance(rule.script, str) else None
            if script and script.suffix == ".py" and script.is_file():
                with contextlib.suppress(SyntaxError):
                    rule.set_params(code=self._record.fingerprint(script))
                    if PACKAGE / "pipeline/job.py" in imported_files(script.resolve()):
                        self._rules_with_receipts.append(rule)

    async def _force_what_is_wrong(self, **options: Any) -> None:
        """Dates and .snakemake/ cannot show that a file is damaged, edited, or made from another config.

        Receipts and checksums can, and such a file is treated as if --forcerun named it. (test_faults.py)
        """
        dag = self._workflow.dag
        del dag.update_needrun
        others = [await dag.new_job(rule) for rule in self._rules_with_receipts if not rule.has_wildcards()]
        for job in dict.fromkeys([*dag.jobs, *others]):
            outputs = [Path(output) for output in job.output]
            if outputs and STORE in outputs[0].parents:
                if (
                    outputs[0].suffix == ".npz"
                    and outputs[0].is_file()
                    and (damage := store.damage(outputs[0]))
                ):
                    self._foreign[outputs[0]] = damage
            elif outputs and job.rule in self._rules_with_receipts:
                self.recipes.append(Recipe(outputs, list(map(Path, job.input)), dict(job.params.items())))
        wrong = [recipe for recipe in self.recipes if recipe.exists() and not recipe.is_current()]
        self._foreign |= {path: "" for recipe in wrong for path in recipe.foreign_outputs()}
        if not self._workflow.touch:
            dag.forcefiles.update(map(str, [*self._foreign, *(recipe.outputs[0] for recipe in wrong)]))
        await self._update_needrun(**options)

    def _budget(self, jobs: list[Any]) -> None:
        """Snakemake knows no limit on this machine's memory, and never reads `local-cores`.

        A limit holds only if it is set before the scheduler exists.
        (test_the_memory_budget_holds, test_slurm.py)
        """
        workflow = self._workflow
        if workflow.local_exec and jobs:
            largest = max(jobs, key=lambda job: job.resources.get("mem_mb") or 0)
            megabytes = largest.resources.get("mem_mb") or 0
            check_job_fits(largest.message or largest.name, megabytes, is_dry_run=workflow.dryrun)
            if "mem_mb" not in workflow.global_resources:
                workflow.register_resource("mem_mb", int(max(0.85 * machine_megabytes(), megabytes)))
        elif not workflow.local_exec:
            cores = workflow.resource_settings.local_cores
            workflow.register_resource("login_cores", cores)
            for job in jobs:
                if job.is_local:
                    job.add_aux_resource("login_cores", min(job.threads, cores))

    def _prepare(self, jobs: list[Any], forced: list[Any]) -> None:
        replaced = {Path(output) for job in jobs for output in job.output}
        notices.set_aside({path: damage for path, damage in self._foreign.items() if path in replaced})
        if forced:
            self._record.forced = [str(output) for job in forced for output in job.output]
            self._record.run = secrets.token_hex(6)
        self._record.save()
        # A queued job reads every --configfile again, and would die on a half-edited one. (test_slurm.py)
        settings = self._workflow.config_settings
        settings.configfiles = [
            Path(shutil.copy(path, RECORDS / f"config-{file_digest(path)[:12]}.yaml")).absolute()
            for path in settings.configfiles
        ]

    def _warn(self, folder: Path) -> None:
        # With --directory, Snakemake has left the folder by now.
        with contextlib.chdir(folder):
            notices.warn(self.recipes)


def _is_no_scheduler_chatter(record: logging.LogRecord) -> bool:
    return not str(record.msg).startswith(("Select jobs to execute", "Execute "))


def fixed_outputs(workflow: Any, *folders: str) -> list[str]:
    """All outputs without wildcards in these folders, so that a user's rule joins `all` by itself.

    (test_extending.py)
    """
    outputs = (str(output) for rule in workflow.rules if not rule.has_wildcards() for output in rule.output)
    return [output for output in outputs if output.startswith(folders)]
