"""A real Dask scheduler and workers on loopback, started as the manual says."""

import json
import os
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

from tests.support.processes import wait_until

DASK = str(Path(sys.executable).with_name("dask"))
LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


class Cluster:
    """Each process has a folder of its own, so that none can lean on a shared disk."""

    def __init__(self, folder):
        self._folder, self._processes = Path(folder), []
        self.scheduler = self._start("scheduler", "--port", "0", "--scheduler-file", "it.json")
        self.address = wait_until(self._address, "the scheduler listens")

    def __enter__(self):
        return self

    def __exit__(self, *_):
        for process in self._processes:
            process.kill()
            process.wait()

    def add_workers(self, count):
        """Start workers of one thread each, and wait until the scheduler has them."""
        from distributed import Client

        with Client(self.address, set_as_default=False) as client:
            before = set(client.nthreads())
            options = (self.address, "--nthreads", "1", "--no-nanny")
            workers = [self._start("worker", *options) for _ in range(count)]
            wait_until(lambda: len(client.nthreads().keys() - before) == count, "the workers join")
        return workers

    def _start(self, *arguments):
        folder = self._folder / str(len(self._processes))
        folder.mkdir()
        environment = {
            **os.environ,
            "DASK_TEMPORARY_DIRECTORY": str(folder),
            "DASK_DISTRIBUTED__WORKER__PROFILE__ENABLED": "False",
            "DASK_DISTRIBUTED__COMM__TIMEOUTS__CONNECT": "4s",  # how long a dead worker is called
        }
        with (folder / "log").open("w") as log:
            command = [DASK, *arguments, *LOOPBACK]
            process = subprocess.Popen(command, cwd=folder, env=environment, stdout=log, stderr=log)
        self._processes.append(process)
        return process

    def _address(self):
        with suppress(OSError, ValueError):
            return json.loads((self._folder / "0" / "it.json").read_text())["address"]
        return None
