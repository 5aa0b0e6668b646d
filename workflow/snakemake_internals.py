"""The uses of Snakemake that its manual does not promise, each with its reason. snakemake_launch.py has more.

tests/workflow/ has a test for each, named beside it. pyproject.toml pins the major version.
"""

import atexit
import contextlib
import copy
import inspect
import io
import logging
import secrets
import shutil
import sys
from collections.abc import Callable, Collection, Iterator
from pathlib import Path
from typing import Any

from snakemake.common.configfile import load_configfile
from snakemake.exceptions import WorkflowError
from snakemake.logging import logger
from snakemake.utils import update_config

from isinglct.errors import InputError, IsingError, UnknownSnakemakeError
from isinglct.lightcone.memory import machine_megabytes
from isinglct.pipeline import notices, store
from isinglct.pipeline.blocks import NAMED_BLOCKS
from isinglct.pipeline.config_file import check_command_line, layered_config
from isinglct.pipeline.config_sources import ConfigSource, Request
from isinglct.pipeline.costs import check_job_fits
from isinglct.pipeline.fingerprint import CODE_PARAM, PACKAGE, file_digest, imported_files, save_summaries
from isinglct.pipeline.paths import FIGURES, RECORDS, STORE, TABLES
from isinglct.pipeline.receipts import Recipe, with_text_keys
from isinglct.pipeline.record import Record
from isinglct.pipeline.settings import validate
from snakemake_launch import retry_preempted_jobs, start_python_safely


@contextlib.contextmanager
def one_line_errors() -> Iterator[None]:
    """An attribute that is missing here has left Snakemake. (test_another_snakemake_is_refused)"""
    try:
        yield
    except (IsingError, OSError) as error:
        sys.exit(f"isinglct: {error}")
    except AttributeError as error:
        if not type(error.obj).__module__.startswith("snakemake"):
            raise
        sys.exit(f"isinglct: {UnknownSnakemakeError()} ({error})")
    except Exception as error:
        # Snakemake wraps what a rule's function raises.
        cause: BaseException | None = error
        while cause and not isinstance(cause, IsingError):
            cause = cause.__context__
        if cause:
            sys.exit(f"isinglct: {cause}")
        raise


def start_run(workflow: Any, config: dict[str, Any], home: Path) -> Record:
    """Read and validate the config. A queued job reads the Snakefile again, and gets its run's record.

    So does a second `use rule … from` of the same module. (test_config_sources.py, test_slurm.py)
    """
    _write_any_character()
    start_python_safely(workflow)
    retry_preempted_jobs()
    first: Record | None = getattr(workflow, "isinglct_record", None)
    if not workflow.is_main_process:
        workflow.isinglct_record = first or Record.load()
        # A worker calls only the input functions of its own rule, and so not those that named its block.
        NAMED_BLOCKS.update(workflow.isinglct_record.blocks)
        return workflow.isinglct_record
    check_command_line(sys.argv)
    paths = workflow.modifier.path_modifier
    while paths:
        if paths.prefix or paths._prefix_replacements is not None:
            raise InputError(
                "results cannot move under `prefix` or `replace_prefix`: drop it, and use --directory"
            )
        paths = paths.inner_modifier
    with contextlib.redirect_stderr(io.StringIO() if first else sys.stderr):
        sources = _config_sources(workflow, config, home)
        notices.say_config([name for name, content in sources if content or Path(name).is_file()])
    record = Record(validate(layered_config(*(source.content for source in sources))).model_dump())
    if first and first.settings != record.settings:
        raise InputError("two modules with different configs would share results/: give each a --directory")
    workflow.isinglct_record = first or record
    return workflow.isinglct_record


def _config_sources(workflow: Any, config: dict[str, Any], home: Path) -> list[ConfigSource]:
    """Snakemake's `config` has lost which files it came from, and reads 036 as 30, so we read them again."""
    given, is_main = workflow.config_settings, workflow.modifier.is_main_snakefile()
    request = Request(
        [
            *_typed_in(),
            Path(workflow.workdir_init),
            home if is_main else Path(workflow.main_snakefile).parent,
        ],
        list(map(Path, workflow.configfiles[len(given.configfiles) :])),
        given.configfiles,
        dict(given.config),
        given.replace_workflow_config,
    )
    if not is_main and not (config and config == workflow.modifier_stack[0].globals["config"]):
        return request.of_module(config)
    loaded: dict[str, Any] = {}
    for layer in (*map(load_configfile, [*request.snakefile_files, *request.command_files]), given.config):
        update_config(loaded, copy.deepcopy(dict(layer)))
    return request.of_whole_config({key: value for key, value in config.items() if loaded.get(key) != value})


def _typed_in() -> list[Path]:
    """The folder that --directory has left. Only the object that is reading the Snakefile knows it."""
    frame = inspect.currentframe()
    while frame := frame and frame.f_back:
        if frame.f_globals.get("__name__") == "snakemake.api" and (
            handler := getattr(frame.f_locals.get("self"), "_workdir_handler", None)
        ):
            return [handler.olddir] if handler.olddir else []
    raise UnknownSnakemakeError


def _write_any_character() -> None:
    """Snakemake writes our Greek letters in the locale's encoding. (test_any_locale_will_do)"""
    for stream in (sys.stdout, *(getattr(handler, "stream", None) for handler in logger.handlers)):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


class Supervisor:
    """Steps in between the reading of the rules and the first job, where Snakemake has no hook.

    `onstart` comes too late, and is not called in a module, in a dry run or when there is nothing to do.
    """

    @classmethod
    def of(cls, workflow: Any, record: Record, find: Callable[[Collection[str]], None]) -> "Supervisor":
        if not hasattr(workflow, "isinglct_supervisor"):
            workflow.isinglct_supervisor = cls(workflow, record, find)
        return workflow.isinglct_supervisor

    def __init__(
        self, workflow: Any, record: Record, find_matrices: Callable[[Collection[str]], None]
    ) -> None:
        self._workflow, self._record, self._find_matrices = workflow, record, find_matrices
        self._build_dag, workflow._build_dag = workflow._build_dag, self._build_and_review
        self._our_rules: list[Any] = []
        # The users' rules for tables and figures, with their code; and the jobs of those rules.
        self._code_of: dict[Any, str] = {}
        self._users_jobs: dict[Any, Recipe] = {}
        self._foreign: dict[Path, str] = {}
        self._forced: list[Any] | None = None
        self.recipes: list[Recipe] = []
        # These two lines would be half of the console, and no --quiet drops only them. (test_the_console…)
        logger.addFilter(_is_no_scheduler_chatter)

    @one_line_errors()
    def _build_and_review(self) -> None:
        workflow, dag = self._workflow, self._workflow.dag
        _write_any_character()
        self._note_the_code()
        if not workflow.is_main_process:
            return self._build_dag()
        save_summaries()
        self._find_matrices([rule.name for rule in dag.forcerules])
        self._update_needrun, dag.update_needrun = dag.update_needrun, self._force_what_is_wrong
        self._build_dag()
        if self._forced is None:
            raise UnknownSnakemakeError
        dag.cleanup()
        jobs = list(dag.needrun_jobs())
        is_real = workflow.executor_plugin is not None and not workflow.touch
        if not workflow.dryrun:
            atexit.register(self._finish, Path.cwd(), jobs if is_real else [])
        if is_real:
            self._budget(jobs)
        if is_real and not workflow.dryrun:
            self._prepare(jobs, self._forced)
        return None

    def _note_the_code(self) -> None:
        """Snakemake sees no edit to an imported module, so each script's fingerprint is tracked.

        Here it reaches the rules of users too. (test_extending.py)
        """
        for rule in self._workflow.rules:
            name = str(rule.script or rule.notebook or "")
            script = Path(str(rule.basedir), name.replace("{params.script}", str(rule.params.get("script"))))
            code, is_python = file_digest(script) if script.is_file() else rule.run_func_src, False
            if script.suffix == ".py" and script.is_file():
                with contextlib.suppress(SyntaxError):
                    code, is_python = self._record.fingerprint(script), True
            if is_python and PACKAGE / "pipeline/job.py" in imported_files(script.resolve()):
                self._our_rules.append(rule)
            elif any({TABLES, FIGURES} & set(Path(output).parents) for output in rule.output):
                self._code_of[rule] = rule.shellcmd or code
            if is_python and rule not in self._code_of:
                rule.set_params(**{CODE_PARAM: code})

    async def _force_what_is_wrong(self, **options: Any) -> None:
        """Dates and .snakemake/ cannot show that a file is damaged, edited, or made from another config.

        Receipts and checksums can, and such a file is treated as if --forcerun named it. (test_faults.py)
        """
        dag = self._workflow.dag
        del dag.update_needrun
        jobs = dict.fromkeys(dag.jobs)
        asked = [job for job in jobs if job.rule in dag.forcerules or dag.forcefiles & set(job.output)]
        # Snakemake itself would stop at an `ancient` input. (test_forcing_really_recomputes)
        self._forced = list(dag.bfs(dag.depending, *asked))
        dag.forcefiles.update(output for job in self._forced for output in job.output)
        for rule in (*self._our_rules, *self._code_of):
            # A user's rule that cannot even be planned is no concern of a run that does not ask for it.
            with contextlib.suppress(*[WorkflowError] * (rule in self._code_of)):
                jobs |= {} if rule.has_wildcards() else {await dag.new_job(rule): None}
        for job in jobs:
            self._review(job)
        wrong = [recipe for recipe in self.recipes if recipe.exists() and not recipe.is_current()]
        self._foreign |= {path: "" for recipe in wrong for path in recipe.foreign_outputs()}
        if not self._workflow.touch:
            dag.forcefiles.update(map(str, [*self._foreign, *(recipe.outputs[0] for recipe in wrong)]))
        await self._update_needrun(**options)

    def _review(self, job: Any) -> None:
        outputs, inputs = list(map(Path, job.output)), list(map(Path, job.input))
        if outputs and STORE in outputs[0].parents:
            if outputs[0].suffix == ".npz" and outputs[0].is_file() and (damage := store.damage(outputs[0])):
                self._foreign[outputs[0]] = damage
        elif job.rule in self._code_of:
            outputs = [output for output in outputs if {TABLES, FIGURES} & set(output.parents)]
            params = {CODE_PARAM: self._code_of[job.rule], "values": with_text_keys(list(job.params))}
            self._users_jobs[job] = Recipe(outputs, inputs, params | {"names": list(job.params.keys())})
            self.recipes.append(self._users_jobs[job])
        elif outputs and job.rule in self._our_rules:
            self.recipes.append(Recipe(outputs, inputs, dict(job.params.items())))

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
        self._record.blocks = NAMED_BLOCKS
        self._record.save()
        # A queued job reads every --configfile again, and would die on a half-edited one. (test_slurm.py)
        settings = self._workflow.config_settings
        settings.configfiles = [
            Path(shutil.copy(path, RECORDS / f"config-{file_digest(path)[:12]}.yaml")).absolute()
            for path in settings.configfiles
        ]

    def _finish(self, folder: Path, jobs: list[Any]) -> None:
        """Our own scripts write their receipts. Those of the users' jobs are written here."""
        # With --directory, Snakemake has left the folder by now.
        with contextlib.chdir(folder):
            for job in jobs:
                if (recipe := self._users_jobs.get(job)) and self._workflow.dag.finished(job):
                    recipe.write_receipt(recipe.read_digests(), {"rule": job.rule.name})
            notices.warn(self.recipes)


def _is_no_scheduler_chatter(record: logging.LogRecord) -> bool:
    return not str(record.msg).startswith(("Select jobs to execute", "Execute "))


def fixed_outputs(workflow: Any, *folders: str) -> list[str]:
    """All outputs without wildcards in these folders, so that a user's rule joins `all` by itself.

    (test_extending.py)
    """
    outputs = (str(output) for rule in workflow.rules if not rule.has_wildcards() for output in rule.output)
    return [output for output in outputs if output.startswith(folders)]


def describe_rule(workflow: Any, name: str, description: str) -> None:
    """A rule that is made in a loop cannot be given a docstring of its own. (test_paper.py)"""
    # In a module, the rule may have been renamed or left out.
    with contextlib.suppress(AttributeError, WorkflowError):
        getattr(workflow.globals["rules"], name).rule.docstring = description
