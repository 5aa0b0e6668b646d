# One rule for each entry of DRAWINGS. A figure is drawn from tables alone.

STYLE_FILES = [] if FIGURES["style"] == "none" else [FIGURES["style"]]
# Some read every level at every η.
FIGURE_COST = Cost(5, 100).plus(costs.rows(4 * len(ETA) * state_count(FIGURE_DELTA_MAX)))


def table_file(name):
    return f"results/{'benchmarks' if name == 'timing' else 'tables'}/{name}.csv"


for drawing, (shown, read) in DRAWINGS.items():
    stem = drawing.removesuffix("_plot")

    rule:
        name:
            drawing
        input:
            **{name: table_file(name) for name in read.split()},
            style=STYLE_FILES,
        output:
            f"results/figures/{stem}.pdf",
            report(f"results/figures/{stem}.png", caption=f"../report/{drawing}.rst", category="Figures"),
        log:
            f"results/logs/figures/{stem}.log",
        localrule: True
        resources:
            **memory_and_time(FIGURE_COST),
        params:
            **DRAWING_OPTIONS.get(drawing, {}),
            script=drawing,
        message:
            f"Drawing {stem}"
        script:
            "../../scripts/figures/{params.script}.py"

    describe_rule(workflow, drawing, shown)
