"""Stand-ins for SLURM's commands, chosen by the name under which this file is called.

A job whose rule is named for a state ends in that state at its first try. Any other try succeeds at once.
The states are spelled as under JOB STATE CODES in the manuals of sacct and squeue.
"""

import re
import sys
from pathlib import Path

command, arguments = Path(sys.argv[0]).name, sys.argv[1:]
JOBS = Path("jobs.txt")
JOBS.touch()
jobs = [line.split() for line in JOBS.read_text().splitlines()]

if command == "sbatch":
    rule = re.search(r"rule_([A-Z_]+)", " ".join(arguments))[1]
    is_first_try = rule not in [name for name, _ in jobs]
    if not is_first_try:
        Path(f"{rule}.txt").touch()
    with JOBS.open("a") as file:
        print(rule, rule if is_first_try else "COMPLETED", file=file)
    print(len(jobs) + 1)
elif command in ("sacct", "squeue") and "--name" in arguments:
    Path(f"asked-{command}").touch()
    for number, (_, state) in enumerate(jobs, 1):
        spelled = "CANCELLED by 1000" if (command, state) == ("sacct", "CANCELLED") else state
        print(f"{number}|{spelled}")
elif command == "scontrol":
    print("MinJobAge = 3600 sec\nMaxArraySize = 1001")
elif command == "sinfo":
    print("usual*")
