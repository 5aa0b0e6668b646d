"""On the controller: run a command, and do to each job that holds still what may happen on a cluster."""

import subprocess
import sys
import time
from pathlib import Path

SUBMIT_URGENT = (
    "sbatch --partition urgent --nodelist {node} --exclusive --mem 100 --output /dev/null --wrap true"
)
HAS_FAILED = "squeue --noheader --states NODE_FAIL --jobs {job} | grep -q ."
AWAIT_FAILURE = f"for _ in $(seq 120); do {HAS_FAILED} && break; sleep 1; done"
MISHAPS = {
    "xi": "scancel {job}",
    "eigenstates": f"node_down {{node}}; {AWAIT_FAILURE}; node_up {{node}}",
    "mine": SUBMIT_URGENT,
}

with subprocess.Popen(sys.argv[1:]) as run:
    while run.poll() is None:
        for name in list(MISHAPS):
            if (held := Path(f"held-{name}")).exists() and (words := held.read_text().split()):
                job, node = words
                subprocess.run(["bash", "-c", MISHAPS.pop(name).format(job=job, node=node)], check=True)
        time.sleep(0.2)
sys.exit(run.returncode)
