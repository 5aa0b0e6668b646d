# Snakemake finds this through the link `profiles` at the top of the project.
rerun-incomplete: true  # after a kill, redo the jobs that were running
keep-going: true  # a job that fails costs only the results that need it
scheduler: greedy  # the default starts a solver for every decision
quiet: [reason, host]  # one line for each job; `--quiet host` brings back why it runs
