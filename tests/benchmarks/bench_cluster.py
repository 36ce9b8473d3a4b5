"""One sweep of many runs, on a Dask cluster of one worker and on a cluster of two."""

import tempfile
from pathlib import Path

import core
from tests.benchmarks.measure import Figure, fastest, seconds
from tests.support.cluster import Cluster

SEEDS, ROUNDS = range(6), 2


def sweep_seconds(workers):
    with tempfile.TemporaryDirectory() as folder, Cluster(folder) as cluster:
        cluster.add_workers(workers)
        options = {"scheduler": cluster.address, "session": Path(folder, "sweep.jsonl")}
        return seconds(lambda: core.sweep([11], seeds=SEEDS, **options))


def run():
    one, two = fastest(ROUNDS, lambda: sweep_seconds(1), lambda: sweep_seconds(2))
    detail = f"{two:.1f} s against {one:.1f} s for {4 * len(SEEDS)} runs"
    yield Figure("speed of two workers / one", one / two, "x", None, 1.7, detail)
