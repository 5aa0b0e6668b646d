"""These two hooks into Snakemake guard against stale results. Only they may stop a run when a name has gone.

The first steps in before the jobs are planned, and the second before Snakemake decides which must run.
No documented feature does their job. tests/workflow/ has a test for each use, named beside it.
"""

import atexit
import contextlib
import secrets
import sys
from collections.abc import Callable, Collection, Iterator
from pathlib import Path
from typing import Any

import snakemake_conveniences as conveniences
from isinglct.errors import InputError, IsingError, UnknownSnakemakeError
from isinglct.pipeline import notices, store, user_code
from isinglct.pipeline.blocks import NAMED_BLOCKS
from isinglct.pipeline.fingerprint import CODE_PARAM, PACKAGE, file_digest, imported_files, save_summaries
from isinglct.pipeline.paths import FIGURES, STORE, TABLES
from isinglct.pipeline.receipts import Recipe, with_text_keys
from isinglct.pipeline.record import Record
from isinglct.pipeline.stages import check_inputs_are_declared

# It is told the names of the forced rules, and looks up the matrices that are stored already.
MatrixFinder = Callable[[Collection[str]], None]


@contextlib.contextmanager
def one_line_errors() -> Iterator[None]:
    """End the run with one line for an error of ours, or for a name that the hooks miss in Snakemake.

    (test_another_snakemake_is_refused)
    """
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


def is_main_process(workflow: Any) -> bool:
    """Say whether this is the Snakemake that the user started, and not one inside a job."""
    return workflow.is_main_process


def check_results_are_local(workflow: Any) -> None:
    """Refuse a run whose files the hooks could not see, or whose jobs could not read its record."""
    settings = workflow.storage_settings
    shared = {usage.name for usage in settings.shared_fs_usage}
    if settings.default_storage_provider or not {"INPUT_OUTPUT", "PERSISTENCE"} <= shared:
        raise InputError(
            "results can be checked for staleness only in a folder that all nodes share: run in one, "
            "without --default-storage-provider or --shared-fs-usage"
        )


def fixed_outputs(workflow: Any, *beginnings: str) -> list[str]:
    """Return all outputs without wildcards that begin so. A user's rule thus joins `all` by itself."""
    rules = [rule for rule in workflow.rules if not rule.has_wildcards()]
    outputs = [str(output) for rule in rules for output in rule.output]
    return [output for output in outputs if output.startswith(beginnings)]


class Supervisor:
    """It steps in between the reading of the rules and the first job, where Snakemake has no hook.

    `onstart` comes too late, and is not called in a module, in a dry run or when there is nothing to do.
    """

    @classmethod
    def of(cls, workflow: Any, record: Record, find_matrices: MatrixFinder) -> "Supervisor":
        """Return the one supervisor of a workflow, and install it if this is the first call."""
        if not hasattr(workflow, "isinglct_supervisor"):
            workflow.isinglct_supervisor = cls(workflow, record, find_matrices)
        return workflow.isinglct_supervisor

    def __init__(self, workflow: Any, record: Record, find_matrices: MatrixFinder) -> None:
        self.recipes: list[Recipe] = []
        self._workflow = workflow
        self._record = record
        self._find_matrices = find_matrices
        self._our_rules: list[Any] = []
        # The users' rules for tables and figures, with their code; and the jobs of those rules.
        self._users_rules: dict[Any, str] = {}
        self._users_jobs: dict[Any, Recipe] = {}
        # The files that the workflow did not write as they are, each with its damage if it has any.
        self._foreign_files: dict[Path, str] = {}
        self._forced_jobs: list[Any] | None = None
        self._build_dag = workflow._build_dag
        workflow._build_dag = self._build_and_review
        conveniences.hide_scheduler_messages()

    @one_line_errors()
    def _build_and_review(self) -> None:
        """Plan the jobs, with the second hook in place, and prepare the run. This is the first hook."""
        workflow = self._workflow
        conveniences.write_any_character()
        for rule in workflow.rules:
            self._note_the_code(rule)
        if not workflow.is_main_process:
            self._build_dag()
            return
        check_results_are_local(workflow)
        save_summaries()
        dag = workflow.dag
        self._find_matrices([rule.name for rule in dag.forcerules])
        self._update_needrun = dag.update_needrun
        dag.update_needrun = self._force_what_is_wrong
        self._build_dag()
        if self._forced_jobs is None:
            raise UnknownSnakemakeError
        dag.cleanup()
        executes = workflow.executor_plugin is not None and not workflow.touch
        jobs = list(dag.needrun_jobs()) if executes else []
        if not workflow.dryrun:
            atexit.register(self._finish, Path.cwd(), jobs)
        if executes:
            conveniences.budget(workflow, jobs)
        if executes and not workflow.dryrun:
            self._prepare(jobs, self._forced_jobs)

    def _note_the_code(self, rule: Any) -> None:
        """Track the code behind a rule, since Snakemake sees no edit to a module. (test_extending.py)"""
        script = _script_of(rule)
        fingerprint = None
        if script.suffix == ".py" and script.is_file():
            with contextlib.suppress(SyntaxError):
                fingerprint = self._record.fingerprint(script)
        if fingerprint and PACKAGE / "pipeline/job.py" in imported_files(script.resolve()):
            self._our_rules.append(rule)
        elif any(_has_a_receipt(Path(output)) for output in rule.output):
            self._users_rules[rule] = fingerprint or _code_without_a_python_script(rule, script)
            return
        if fingerprint:
            rule.set_params(**{CODE_PARAM: fingerprint})

    async def _force_what_is_wrong(self, **options: Any) -> None:
        """Treat each file that is damaged, edited or outdated as if --forcerun named it. This is hook two.

        Dates and .snakemake/ cannot show those faults, but receipts and checksums can. (test_faults.py)
        """
        dag = self._workflow.dag
        del dag.update_needrun
        asked = [job for job in dag.jobs if job.rule in dag.forcerules or dag.forcefiles & set(job.output)]
        # Snakemake itself would stop at an `ancient` input. (test_forcing_really_recomputes)
        self._forced_jobs = list(dag.bfs(dag.depending, *asked))
        dag.forcefiles.update(output for job in self._forced_jobs for output in job.output)
        for job in await self._jobs_to_review():
            self._review(job)
        wrong = [recipe for recipe in self.recipes if recipe.exists() and not recipe.is_current()]
        for recipe in wrong:
            self._foreign_files |= dict.fromkeys(recipe.foreign_outputs(), "")
        if not self._workflow.touch:
            dag.forcefiles.update(str(path) for path in self._foreign_files)
            dag.forcefiles.update(str(recipe.outputs[0]) for recipe in wrong)
        await self._update_needrun(**options)

    async def _jobs_to_review(self) -> list[Any]:
        """Return the planned jobs, and those of the tables and figures that were not asked for."""
        from snakemake.exceptions import WorkflowError

        dag = self._workflow.dag
        jobs = list(dag.jobs)
        for rule in (*self._our_rules, *self._users_rules):
            if rule.has_wildcards():
                continue
            try:
                jobs.append(await dag.new_job(rule))
            except WorkflowError:
                # A user's rule that cannot even be planned is no concern of a run that does not ask for it.
                if rule not in self._users_rules:
                    raise
        return list(dict.fromkeys(jobs))

    def _review(self, job: Any) -> None:
        """Note the damage to a job's stored file, or else the recipe of its table or figure."""
        outputs = [Path(name) for name in job.output]
        inputs = [Path(name) for name in job.input]
        if not outputs:
            return
        if STORE in outputs[0].parents:
            check_inputs_are_declared(outputs[0], inputs)
            is_stored = outputs[0].suffix == ".npz" and outputs[0].is_file()
            damage = store.damage(outputs[0]) if is_stored else ""
            if damage:
                self._foreign_files[outputs[0]] = damage
        elif job.rule in self._users_rules:
            params = {
                CODE_PARAM: self._users_rules[job.rule],
                "values": with_text_keys(list(job.params)),
                "names": list(job.params.keys()),
            }
            self._users_jobs[job] = Recipe(list(filter(_has_a_receipt, outputs)), inputs, params)
            self.recipes.append(self._users_jobs[job])
        elif job.rule in self._our_rules:
            self.recipes.append(Recipe(outputs, inputs, dict(job.params.items())))

    def _prepare(self, jobs: list[Any], forced_jobs: list[Any]) -> None:
        """Keep the foreign files that the jobs will replace, and save the record that the jobs will read."""
        replaced = {Path(output) for job in jobs for output in job.output}
        notices.set_aside({path: damage for path, damage in self._foreign_files.items() if path in replaced})
        if forced_jobs:
            self._record.forced = [str(output) for job in forced_jobs for output in job.output]
            self._record.run = secrets.token_hex(6)
        self._record.blocks = NAMED_BLOCKS
        self._record.save()
        conveniences.freeze_config_files(self._workflow)
        conveniences.retry_lost_slurm_jobs(self._workflow)

    def _finish(self, folder: Path, jobs: list[Any]) -> None:
        """Write the receipts of the users' jobs, and name what is outdated. Our scripts write their own."""
        # With --directory, Snakemake has left the folder by now.
        with contextlib.chdir(folder):
            for job in jobs:
                recipe = self._users_jobs.get(job)
                if recipe and self._workflow.dag.finished(job):
                    recipe.write_receipt(recipe.read_digests(), {"rule": job.rule.name})
            notices.warn(self.recipes)


def _has_a_receipt(output: Path) -> bool:
    return TABLES in output.parents or FIGURES in output.parents


def _script_of(rule: Any) -> Path:
    """Return a rule's script or notebook. Where it has none, the result is no file."""
    name = str(rule.script or rule.notebook or "")
    return Path(str(rule.basedir), name.replace("{params.script}", str(rule.params.get("script"))))


def _code_without_a_python_script(rule: Any, script: Path) -> str:
    """Return text that changes with a rule's command, notebook or `run:` block, and with what that calls."""
    folder = Path(str(rule.basedir))
    if rule.shellcmd:
        own = rule.shellcmd
        called = user_code.fingerprints_named_in(rule.shellcmd, folder)
    elif script.is_file():
        own = file_digest(script)
        called = user_code.fingerprints_named_in(script.read_text("utf-8", errors="replace"), folder)
    else:
        own = rule.run_func_src or ""
        called = user_code.fingerprints_used_by(rule.run_func, folder) if rule.run_func else []
    return " ".join([own, *called])
