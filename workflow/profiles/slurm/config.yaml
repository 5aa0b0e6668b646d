# snakemake --profile workflow/profiles/slurm; see docs/cluster.md. Each of our rules brings its own resources.
executor: slurm
jobs: 100  # the most jobs in the queue at once
local-cores: 2  # for the cheap rules, which stay on the login node
retries: 2  # each retry asks for 1.5 times the memory and twice the time
latency-wait: 60  # seconds that a shared file system may take to show a new file
slurm-no-requeue: true  # a job that loses its node is retried by Snakemake alone, and so has no twin
default-resources:  # for rules of your own that name none
  mem_mb: 4000 * attempt
  runtime: 60 * attempt
  # slurm_account: NAME
  # slurm_partition: NAME
