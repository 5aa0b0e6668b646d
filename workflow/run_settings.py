"""This module gives a run its settings. Snakemake's `config` has lost its sources, so they are read again."""

import contextlib
import copy
import io
import os
import sys
import traceback
from pathlib import Path
from typing import Any

import snakemake_conveniences as conveniences
from isinglct.errors import InputError
from isinglct.pipeline import notices
from isinglct.pipeline.blocks import NAMED_BLOCKS
from isinglct.pipeline.config_file import check_command_line, layered_config
from isinglct.pipeline.config_sources import ConfigSource, Request
from isinglct.pipeline.record import Record
from isinglct.pipeline.settings import validate
from snakemake_conveniences import softly
from snakemake_internals import check_results_are_local, is_main_process


def start_run(workflow: Any, config: dict[str, Any], home: Path) -> Record:
    """Read and validate the config, and return the record of the run.

    A queued job reads the Snakefile again, and gets the record of its run. So does a second
    `use rule … from` of the same module. (test_config_sources.py, test_slurm.py)
    """
    conveniences.write_any_character()
    conveniences.quote_python_for_scripts()
    conveniences.start_workers_safely(workflow)
    first: Record | None = getattr(workflow, "isinglct_record", None)
    if is_main_process(workflow):
        # The sources are named only once.
        with contextlib.redirect_stderr(io.StringIO() if first else sys.stderr):
            record = _new_record(workflow, config, home)
        if first and first.settings != record.settings:
            raise InputError(
                "two modules with different configs would share results/: give each a --directory"
            )
    else:
        record = first or Record.load()
        # A worker calls only the input functions of its own rule, and so not those that named its block.
        NAMED_BLOCKS.update(record.blocks)
    workflow.isinglct_record = first or record
    return workflow.isinglct_record


def _new_record(workflow: Any, config: dict[str, Any], home: Path) -> Record:
    check_command_line(sys.argv)
    check_results_are_local(workflow)
    _refuse_a_prefix(workflow)
    sources = _config_sources(workflow, config, home)
    notices.say_config([name for name, content in sources if content or Path(name).is_file()])
    settings = validate(layered_config(*(source.content for source in sources)))
    return Record(settings.as_config())


@softly("refuse a module's `prefix`, which is not supported")
def _refuse_a_prefix(workflow: Any) -> None:
    paths = workflow.modifier.path_modifier
    while paths:
        if paths.prefix or paths._prefix_replacements is not None:
            fix = "drop it, and use --directory"
            raise InputError(f"results cannot move under `prefix` or `replace_prefix`: {fix}")
        paths = paths.inner_modifier


def _config_sources(workflow: Any, config: dict[str, Any], home: Path) -> list[ConfigSource]:
    with softly("read the config's files as text, so Snakemake's reading of them is used"):
        return _sources_read_again(workflow, config, home)
    return Request([*_folder_left_behind(), home]).of_whole_config(config)


def _sources_read_again(workflow: Any, config: dict[str, Any], home: Path) -> list[ConfigSource]:
    from snakemake.common.configfile import load_configfile
    from snakemake.utils import update_config

    given = workflow.config_settings
    is_module = not workflow.modifier.is_main_snakefile()
    snakefile_folder = Path(workflow.main_snakefile).parent if is_module else home
    request = Request(
        folders=[*_folder_left_behind(), Path(workflow.workdir_init), snakefile_folder],
        snakefile_files=[Path(name) for name in workflow.configfiles[len(given.configfiles) :]],
        command_files=given.configfiles,
        command_config=dict(given.config),
        replaces_config=given.replace_workflow_config,
    )
    if is_module:
        shares_the_main_config = config and config == workflow.modifier_stack[0].globals["config"]
        if not shares_the_main_config:
            return request.of_module(config)
    layers = [load_configfile(path) for path in [*request.snakefile_files, *request.command_files]]
    unedited: dict[str, Any] = {}
    for layer in [*layers, given.config]:
        update_config(unedited, copy.deepcopy(dict(layer)))
    edits = {key: value for key, value in config.items() if unedited.get(key) != value}
    return request.of_whole_config(edits)


def _folder_left_behind() -> list[Path]:
    """Return the folder that --directory has left, if any. Only the reader of the Snakefile knows it."""
    for frame, _ in traceback.walk_stack(sys._getframe()):
        if frame.f_globals.get("__name__") == "snakemake.api":
            with contextlib.suppress(AttributeError, KeyError):
                old_folder = frame.f_locals["self"]._workdir_handler.olddir
                return [old_folder] if old_folder else []
    # A shell notes it too.
    return [Path(os.environ.get("PWD", "."))]
