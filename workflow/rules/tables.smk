# One rule for each table, named NAME_table, and the two jobs that judge and time the code.

for task in [*TABLE_TASKS, RUN.tasks.by_name["verdict"], RUN.tasks.by_name["timing"]]:

    rule:
        name:
            task.name
        input:
            **inputs_of(task),
        output:
            outputs_of([task]),
        log:
            f"results/logs/{task.name}.log",
        localrule: is_cheap(task) or task.name == "timing"
        # Timing claims every core, so that it runs alone.
        threads: 1024 if task.name == "timing" else task.cost.threads
        resources:
            mem_mb=lambda wildcards, attempt, cost=task.cost: cost.mem_mb(attempt),
            runtime=lambda wildcards, attempt, cost=task.cost: cost.runtime_minutes(attempt),
        params:
            script=task.script,
        shell:
            COMMAND
