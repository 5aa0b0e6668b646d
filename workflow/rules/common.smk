# What all rules share. Each job is a task of the plan, which holds its inputs, options and cost.

COMMAND = "{sys.executable:q} {SCRIPTS:q}/{params.script} {input.task:q} {log:q}"
PUBLISHED = [task for task in RUN.tasks.by_name.values() if task.is_published]
TABLE_TASKS = [task for task in PUBLISHED if task.script.startswith("tables/")]
FIGURE_TASKS = [task for task in PUBLISHED if task.script.startswith("figures/")]


def task_of(wildcards):
    return RUN.tasks.by_name[wildcards.name]


def outputs_of(tasks):
    return [str(output) for task in tasks for output in task.outputs]


def inputs_of(task):
    """The task file's date counts only when the audit has renewed it, to ask for a rerun."""
    inputs = {role: outputs_of(tasks) for role, tasks in task.inputs.items()}
    return {**inputs, "task": str(task.file) if RUN.must_redo(task) else ancient(str(task.file))}


def is_cheap(task):
    """Whether a job may stay on a cluster's login node."""
    return task.cost.seconds < 30 and task.cost.megabytes < 1000
