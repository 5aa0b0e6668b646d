# Snakemake finds this through the link `profiles` at the top of the project.
rerun-incomplete: true  # after a kill, redo the jobs that were running
rerun-triggers: [mtime]  # code, settings and inputs are already in each result's name or receipt
scheduler: greedy  # the default starts a solver for every decision
