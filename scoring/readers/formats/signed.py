"""The content of a signed file. The signature is not verified."""

from asn1crypto import cms

from scoring.readers.part import Unreadable

_PKCS7_ARC = bytes.fromhex("06092a864886f70d0107")
_TRANSPORT_LABELS = (b"TRANSPORTABLE\0", b"UA1_SIGN\0", b"UA1_CRYPT\0", b"CERTCRYPT\0")


def opened(content: bytes) -> bytes | None:
    """What is inside one envelope; None where there is no envelope."""
    if content.startswith(b"\x30") and _PKCS7_ARC in content[:20]:
        return _cms_content(content)
    return _transport_content(content) if content.startswith(_TRANSPORT_LABELS) else None


def _cms_content(content: bytes) -> bytes:
    envelope = cms.ContentInfo.load(content)
    if envelope["content_type"].native != "signed_data":
        raise Unreadable("encrypted")
    inner = envelope["content"]["encap_content_info"]["content"].native
    if not isinstance(inner, bytes) or not inner:
        raise Unreadable("detached_signature")
    return inner


def _transport_content(content: bytes) -> bytes:
    """The tax service's container: sections of a label, a zero, a little-endian length and data."""
    position = 0
    while (end := content.find(b"\0", position, position + 32)) > 0:
        label, start = content[position:end], end + 5
        position = start + int.from_bytes(content[end + 1 : start], "little")
        if label.endswith(b"CRYPT"):
            raise Unreadable("encrypted")
        if label == b"UA1_SIGN":
            return content[start:position]
    raise Unreadable("damaged")
