"""From a path to text: size limits, encodings and line ends."""

import re
import unicodedata
from pathlib import Path

from charset_normalizer import from_bytes

from ...support.errors import InputError
from ...support.outputs import check_input
from .limits import MEGABYTE, TABLE_BYTES

# Years and amounts are the same in every Windows code page, so one stands for them all.
_ENCODINGS = ["utf_8", "utf_16", "utf_16_le", "utf_16_be", "utf_32", "cp1252", "latin_1"]
_FOOTNOTE_MARKS = [0xB9, 0xB2, 0xB3, 0x2070, *range(0x2074, 0x207A), 0x2020, 0x2021]
_INVISIBLE = [*range(0x200B, 0x2010), *range(0x202A, 0x202F), 0x2060]  # copied with web pages
_UNREAD = dict.fromkeys(_FOOTNOTE_MARKS + _INVISIBLE)
_NOT_TEXT = {
    b"%PDF-": "a PDF; copy its table into a text file",
    b"PK\x03\x04": "a zip archive or an Office document; save it as plain text",
    b"\xd0\xcf\x11\xe0": "an old or password-protected Office document; save it as .xlsx or CSV",
    b"\x1f\x8b": "compressed; unpack it first",
    b"{\\rtf": "rich text; save it as plain text",
}


def read_bytes(path: Path | str, limit_bytes: int = TABLE_BYTES) -> bytes:
    check_input(path)
    too_large = InputError(
        f"{path}: larger than {limit_bytes // MEGABYTE} MB, the limit for this kind of file; "
        "check that it is the right file, or cut it down"
    )
    try:
        if Path(path).stat().st_size > limit_bytes:
            raise too_large
        with Path(path).open("rb") as file:
            content = file.read(limit_bytes + 1)  # a pipe has no size to check beforehand
    except FileNotFoundError:
        raise InputError(f"{path}: there is no such file; check the name and the folder") from None
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror}); name a readable file") from None
    if len(content) > limit_bytes:
        raise too_large
    return content


def read_text(path: Path | str, limit_bytes: int = TABLE_BYTES) -> str:
    return decode(read_bytes(path, limit_bytes), str(path))


def decode(content: bytes, source: str) -> str:
    """Text with plain line ends and no byte-order mark."""
    for signature, advice in _NOT_TEXT.items():
        if content.startswith(signature):
            raise InputError(f"{source}: this is {advice}")
    text = str(from_bytes(content, cp_isolation=_ENCODINGS, preemptive_behaviour=False).best() or "\0?")
    text = text.replace("\ufeff", "").replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    text = text.rstrip("\x1a\0")  # the end-of-file mark of DOS, and padding
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise InputError(f"{source}, line {line}: holds binary data; save it as plain text in UTF-8")
    if text.lstrip().startswith("```"):  # copied from Markdown with its fence
        text = re.sub(r"(?m)^[ \t]*```\w*[ \t]*$", "", text)
    return text


def normalized(text: str) -> str:
    """Text with plain digits and spaces, and no footnote marks: a raised 1 must not become a digit."""
    return text if text.isascii() else unicodedata.normalize("NFKC", text.translate(_UNREAD))


def plain(text: str) -> str:
    """Text for matching names: lower case, with words separated by single spaces."""
    return " ".join(re.findall(r"[^\W_]+", normalized(text).casefold()))


def printable(text: str) -> str:
    """The text with a space for each control character, which a terminal would obey."""
    return "".join(letter if letter.isprintable() else " " for letter in text)


def quoted(text: object) -> str:
    """A user's value as a message shows it: short, and with no control characters."""
    shown = str(text)
    return repr(shown if len(shown) <= 40 else shown[:37] + "...")
