"""How Snakemake starts and follows a job. Its manual does not promise what is used here."""

import inspect
import os
import shlex
import sys
from functools import wraps
from typing import Any

from snakemake.script import PythonScript, ScriptBase
from snakemake_interface_executor_plugins.executors.real import RealExecutor

_PLAIN_COMMAND = RealExecutor.format_job_exec


def start_python_safely(workflow: Any) -> None:
    """Snakemake hands the interpreter's path to the shell unquoted. (test_a_space_in_the_path…)

    And its `python -m snakemake` would import a signal.py that lies in the working folder, as would
    Snakemake itself from the Snakefile's folder. (test_files_that_are_named_like_modules…)
    """
    python = shlex.quote(sys.executable)

    def run_script(script: Any, command: str, **values: Any) -> Any:
        if values.get("py_exec") == sys.executable:
            values["py_exec"] = python
        return ScriptBase._execute_cmd(script, command, **values)

    def worker_command(executor: Any, job: Any) -> str:
        command = _PLAIN_COMMAND(executor, job)
        return command.replace(f"{sys.executable} -m snakemake", f"{python} -P -m snakemake")

    PythonScript._execute_cmd, RealExecutor.format_job_exec = run_script, worker_command
    folder = os.fspath(workflow.basedir)
    sys.path.sort(key=lambda entry: entry == folder)


def retry_preempted_jobs() -> None:
    """The SLURM plugin leaves a preempted job to be requeued, and may wait for ever. (test_slurm.py)"""
    if (plugin := sys.modules.get("snakemake_executor_plugin_slurm")) is None:
        return
    plain = inspect.unwrap(plugin.query_job_status)

    @wraps(plain)
    async def query(*arguments: Any) -> Any:
        states, seconds = await plain(*arguments)
        return states and {
            job: state.replace("PREEMPTED", "CANCELLED") for job, state in states.items()
        }, seconds

    vars(plugin)["query_job_status"] = query
