"""These uses of Snakemake go beyond its manual, but no result depends on them.

Each is applied only where it is needed. If the name that it uses has gone, the run says so and goes on.
The test of each is named beside it. snakemake_internals.py has the two hooks that may stop a run.
"""

import contextlib
import inspect
import io
import logging
import os
import shlex
import shutil
import sys
from collections.abc import Iterator
from functools import wraps
from pathlib import Path
from typing import Any

from isinglct.lightcone.memory import machine_megabytes
from isinglct.pipeline import notices
from isinglct.pipeline.costs import check_job_fits
from isinglct.pipeline.fingerprint import file_digest
from isinglct.pipeline.paths import RECORDS

_USABLE_SHARE_OF_MEMORY = 0.85


@contextlib.contextmanager
def softly(what: str) -> Iterator[None]:
    """Go on without `what` if Snakemake or a plugin lacks a name. (test_a_lost_convenience…)"""
    try:
        yield
    except (AttributeError, ImportError, LookupError, TypeError) as error:
        notices.say_once(f"with this version of Snakemake or its plugin, we cannot {what} ({error})")


@softly("print Greek letters in every locale")
def write_any_character() -> None:
    """Let Snakemake escape the letters that the locale lacks. (test_any_locale_will_do)"""
    from snakemake.logging import logger

    streams = [getattr(handler, "stream", None) for handler in logger.handlers]
    for stream in (sys.stdout, *streams):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


@softly("hide the scheduler's messages")
def hide_scheduler_messages() -> None:
    """Drop two lines that would be half of the console. No --quiet drops only them. (test_the_console…)"""
    from snakemake.logging import logger

    def is_news(record: logging.LogRecord) -> bool:
        return not str(record.msg).startswith(("Select jobs to execute", "Execute "))

    logger.addFilter(is_news)


@softly("run scripts with a Python whose path has a space")
def quote_python_for_scripts() -> None:
    """Quote the interpreter's path, which Snakemake hands to the shell bare. (test_a_space_in_the_path…)"""
    quoted = shlex.quote(sys.executable)
    if quoted == sys.executable:
        return
    from snakemake.script import PythonScript, ScriptBase

    plain = ScriptBase._execute_cmd

    def run_script(script: Any, command: str, **values: Any) -> Any:
        if values.get("py_exec") == sys.executable:
            values["py_exec"] = quoted
        return plain(script, command, **values)

    PythonScript._execute_cmd = run_script


@softly("start jobs from a path with a space, or beside files that are named like modules")
def start_workers_safely(workflow: Any) -> None:
    """Keep a signal.py in the user's folders from replacing Python's own. (test_files_that_are_named…)"""
    folder = os.fspath(workflow.basedir)
    sys.path.sort(key=lambda entry: entry == folder)
    quoted = shlex.quote(sys.executable)
    has_modules = any(Path().glob("*.py")) or any(Path().glob("*/__init__.py"))
    if quoted == sys.executable and not has_modules:
        return
    from snakemake_interface_executor_plugins.executors.real import RealExecutor

    plain = inspect.unwrap(RealExecutor.format_job_exec)

    @wraps(plain)
    def worker_command(executor: Any, job: Any) -> str:
        return plain(executor, job).replace(f"{sys.executable} -m snakemake", f"{quoted} -P -m snakemake")

    RealExecutor.format_job_exec = worker_command  # type: ignore[assignment, unused-ignore]


@softly("resubmit a job that SLURM has cancelled or preempted")
def retry_lost_slurm_jobs(workflow: Any) -> None:
    """Have the SLURM plugin take a lost job for a failed one. It would wait for ever. (test_lost_jobs.py)"""
    plugin = sys.modules.get("snakemake_executor_plugin_slurm")
    if plugin is None or workflow.executor_plugin.name != "slurm":
        return
    plain = inspect.unwrap(plugin.query_job_status)

    @wraps(plain)
    async def query(*arguments: Any, **options: Any) -> Any:
        answer = await plain(*arguments, **options)
        with softly("read the states of SLURM's jobs"):
            states = answer[0] or {}
            for job, state in states.items():
                # sacct writes "CANCELLED by 1000", and may end a state with a plus.
                name = state.partition(" ")[0].rstrip("+")
                states[job] = "CANCELLED" if name == "PREEMPTED" else name
        return answer

    vars(plugin)["query_job_status"] = query


@softly("keep the jobs within this machine's memory and cores")
def budget(workflow: Any, jobs: list[Any]) -> None:
    """Set the limits that Snakemake lacks, before its scheduler exists. (test_the_memory_budget_holds)"""
    if not workflow.local_exec:
        _budget_login_cores(workflow, jobs)
    elif jobs:
        _budget_memory(workflow, jobs)


def _budget_memory(workflow: Any, jobs: list[Any]) -> None:
    def megabytes(job: Any) -> int:
        return job.resources.get("mem_mb") or 0

    largest = max(jobs, key=megabytes)
    check_job_fits(largest.message or largest.name, megabytes(largest), is_dry_run=workflow.dryrun)
    if "mem_mb" not in workflow.global_resources:
        usable = _USABLE_SHARE_OF_MEMORY * machine_megabytes()
        workflow.register_resource("mem_mb", int(max(usable, megabytes(largest))))


def _budget_login_cores(workflow: Any, jobs: list[Any]) -> None:
    # Snakemake never reads --local-cores, and leaves it unset where its help promises all cores.
    cores = workflow.resource_settings.local_cores or os.cpu_count() or 1
    workflow.register_resource("login_cores", cores)
    for job in jobs:
        if job.is_local:
            job.add_aux_resource("login_cores", min(job.threads, cores))


@softly("shield queued jobs from an edit to a --configfile")
def freeze_config_files(workflow: Any) -> None:
    """Give queued jobs copies of each --configfile, since they read it again. (test_slurm.py)"""
    settings = workflow.config_settings
    copies = []
    for path in settings.configfiles:
        copy = RECORDS / f"config-{file_digest(path)[:12]}.yaml"
        shutil.copy(path, copy)
        copies.append(copy.absolute())
    settings.configfiles = copies


def describe_rule(workflow: Any, name: str, description: str) -> None:
    """Give a docstring to a rule that is made in a loop, and so can have none of its own. (test_paper.py)"""
    # In a module, the rule may have been renamed or left out.
    with contextlib.suppress(Exception):
        getattr(workflow.globals["rules"], name).rule.docstring = description
