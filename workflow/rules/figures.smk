# One rule for each figure, named after its script. A figure is drawn from tables alone.

for task in FIGURE_TASKS:

    rule:
        name:
            task.name
        input:
            **inputs_of(task),
        output:
            str(task.outputs[0]),
            report(str(task.outputs[1]), caption=f"../report/{task.name}.rst", category="Figures"),
        log:
            f"results/logs/{task.name}.log",
        localrule: True
        resources:
            mem_mb=task.cost.mem_mb(1),
        params:
            script=task.script,
        shell:
            COMMAND
