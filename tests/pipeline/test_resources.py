import threading

import pytest
from hypothesis import given
from hypothesis import strategies as st

from isinglct.lightcone import memory, parallel
from isinglct.lightcone.workload import balanced_shards
from isinglct.pipeline import costs
from isinglct.pipeline.blocks import split_into_blocks


@given(st.sets(st.integers(-100, 10_000), min_size=2, max_size=300), st.integers(1, 50))
def test_one_more_point_leaves_the_other_blocks_alone(points, size):
    etas = [-point / 100 for point in points]
    before, after = split_into_blocks(etas[1:], size), split_into_blocks(etas[::-1], size)
    assert [eta for block in after for eta in block] == sorted(etas, reverse=True)
    assert max(map(len, after)) <= size
    assert sum(block not in after for block in before) <= 1


def test_ten_times_the_points_take_at_most_ten_times_the_jobs():
    few, many = (split_into_blocks([-5 * n / count for n in range(count)], 75) for count in (100, 1000))
    assert len(many) <= 10 * len(few)


def test_a_job_has_room_for_snakemake_and_a_retry_asks_for_more():
    cost = costs.xi(12)
    assert cost.peak_megabytes + 2 * 93 < cost.mem_mb(1) < cost.mem_mb(2)
    assert cost.runtime_minutes(1) < cost.runtime_minutes(2)


@pytest.mark.parametrize(
    ("line", "file"),
    [
        ("0::/slurm/job/step", "slurm/memory.max"),
        ("4:cpu,memory:/slurm/job", "memory/slurm/memory.limit_in_bytes"),
    ],
)
def test_the_limit_of_any_enclosing_control_group_counts(tmp_path, monkeypatch, line, file):
    (tmp_path / "own").write_text(line + "\n")
    (limit := tmp_path / file).parent.mkdir(parents=True)
    limit.write_text("5000000\n")
    (limit.parents[1] / limit.name).write_text("max\n")
    monkeypatch.setattr(memory, "_OWN_CGROUPS", tmp_path / "own")
    monkeypatch.setattr(memory, "_CGROUPS", tmp_path)
    assert memory.machine_megabytes() == 5


@pytest.mark.parametrize("libraries", [[], [{"num_threads": 3}]], ids=["Accelerate", "MKL"])
def test_assembly_gets_the_threads_asked_for_and_each_limits_its_own_blas(monkeypatch, libraries):
    limited = set()

    class Controller:
        def select(self, user_api):
            return self

        def info(self):
            return libraries

        def limit(self, limits):
            limited.add(threading.get_ident())
            return threading.Lock()

    monkeypatch.setattr(parallel, "ThreadpoolController", Controller)
    monkeypatch.setenv("VECLIB_MAXIMUM_THREADS", "3")
    together = threading.Barrier(3, timeout=30)
    with parallel.assembly_threads() as pool:
        workers = set(pool.map(lambda _: (together.wait(), threading.get_ident())[1], range(6)))
    assert len(workers) == 3
    assert workers <= limited


@pytest.mark.parametrize(("delta_max", "megabytes"), [(72, 18_000), (80, 80_000)])
def test_no_job_of_a_large_run_asks_for_more_than_the_manual_says(delta_max, megabytes):
    shards = balanced_shards(delta_max, costs.shard_count(delta_max))
    jobs = [costs.sigma_shard(delta_max, rows) for rows in shards]
    jobs += [costs.sigma_sum(delta_max, len(shards)), costs.form_factors(delta_max, 3)]
    jobs += [
        cost(delta_max) for cost in (costs.basis, costs.mass, costs.stress, costs.subspace, costs.exported)
    ]
    points = costs.xi(delta_max), costs.ladder(delta_max), costs.solve(delta_max, "stable")
    jobs += [costs.prepared(delta_max).plus(point) for point in points]
    assert megabytes / 2 < max(job.mem_mb(1) for job in jobs) < megabytes


def test_a_job_is_timed_for_the_threads_that_it_gets():
    cost = costs.form_factors(72, 3)
    assert cost.runtime_minutes(1, threads=1) > 3 * cost.seconds / 60 > cost.runtime_minutes(1, threads=8) / 2
    assert cost.runtime_minutes(1, threads=64) == cost.runtime_minutes(1, cost.threads)
