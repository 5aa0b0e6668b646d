"""Fit the table of the whole line to its nodes."""

from pathlib import Path

from isinglct.extrapolation.limit_point import limit_points
from isinglct.pipeline import store
from isinglct.pipeline.atomic import write_text
from isinglct.pipeline.job import Job, run
from isinglct.whole_line.table_fit import table_texts


def main(job: Job, response: list[Path], lightcone: list[Path], equal_time: list[Path]) -> None:
    offset = store.read(response[0])["offset"][-1]
    below, above = (limit_points(store.read_points(blocks)) for blocks in (lightcone, equal_time))
    for output, text in zip(job.outputs, table_texts(below, above, offset), strict=True):
        write_text(output, text)


if __name__ == "__main__":
    run(main)
