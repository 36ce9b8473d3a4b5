"""One sweep of many runs on one Dask worker, and then on two."""

import tempfile
from pathlib import Path

import core
from tests.benchmarks.measure import Figure, seconds
from tests.support.cluster import Cluster

SEEDS = range(6)


def run():
    with tempfile.TemporaryDirectory() as folder, Cluster(folder) as cluster:
        times = []
        for workers in (1, 2):
            cluster.add_workers(1)
            options = {"scheduler": cluster.address, "session": Path(folder, f"{workers}.jsonl")}
            times.append(seconds(lambda o=options: core.sweep([11], seeds=SEEDS, **o)))
    one, two = times
    detail = f"{two:.1f} s against {one:.1f} s for {4 * len(SEEDS)} runs"
    yield Figure("speed of two workers / one", one / two, "x", None, 1.7, detail)
