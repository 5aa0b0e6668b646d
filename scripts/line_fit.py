"""Fit the table of the whole line to its nodes."""

from pathlib import Path

from isinglct.pipeline import store
from isinglct.pipeline.atomic import write_text
from isinglct.pipeline.job import Job, run
from isinglct.whole_line.table_fit import table_text


def main(job: Job, response: list[Path], lightcone: list[Path], equal_time: list[Path]) -> None:
    offset = store.read(response[0])["offset"][-1]
    write_text(
        job.outputs[0], table_text(store.read_points(lightcone), store.read_points(equal_time), offset)
    )


if __name__ == "__main__":
    run(main)
