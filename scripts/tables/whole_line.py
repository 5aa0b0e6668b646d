"""Write the thresholds and the masses, from the shipped table of the whole line."""

from isinglct.pipeline.job import Job, run
from isinglct.pipeline.tables import write_table
from isinglct.studies.phases import masses_on_the_line, thresholds


def main(job: Job) -> None:
    write_table(job.outputs[0], "level eta eta_error mass mass_error", [thresholds()])
    write_table(job.outputs[1], "eta level mass mass_error method", [masses_on_the_line()])


if __name__ == "__main__":
    run(main)
