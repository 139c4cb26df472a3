"""Text as people save it, made uniform. Every input file is decoded here."""

from __future__ import annotations

import codecs
import os
import re
from collections.abc import Iterable

from siwr._base.errors import InputError, UsageError

MAX_FILE_BYTES = 256 * 2**20

# UTF-32 comes first: its little-endian mark starts with that of UTF-16.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)


def read_text(path: str | os.PathLike[str]) -> str:
    """The clean text of a file or a pipe, whatever its encoding and line endings."""
    name = os.fspath(path)
    text = clean_text(_decode(_read_bytes(name), name))
    if "\0" in text:
        raise InputError("this is not a text file; if it is compressed, unpack it first", name)
    return text


def read_path_or_text(given: str | os.PathLike[str], label: str) -> tuple[str, str]:
    """The name and clean text of a file, or `label` and `given` itself if that is Lisp text."""
    if isinstance(given, str):
        text = clean_text(given)
        if "\n" in text or (text.lstrip()[:1] in "(;" and not os.path.isfile(given)):
            return label, text
    return os.fspath(given), read_text(given)


def clean_text(text: str) -> str:
    """`text` with Unix line endings, plain spaces and dashes, and composed accents."""
    if "\r" in text:
        # Converting a Windows file once too often doubles its carriage returns.
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    text = text.rstrip("\0\x1a")  # padding, and the end-of-file mark of DOS
    if text.isascii():
        return text
    import unicodedata

    text = re.sub("[\ufeff\u00ad\u200b\u200e\u200f\u2060]", "", text)
    text = re.sub("[\x85\u2028\u2029]", "\n", text)
    text = re.sub("[\u00a0\u2000-\u200a\u202f\u3000]", " ", text)
    text = re.sub("[\u2010-\u2015\u2212]", "-", text)  # word processors restyle the dash
    return unicodedata.normalize("NFC", text)


def fold(name: str) -> str:
    """The one spelling of names that differ only in case or in how accents are encoded."""
    if name.isascii():
        return name.lower()
    import unicodedata

    return unicodedata.normalize("NFC", name.lower())


def excerpt(text: str) -> str:
    """`text` on one short, printable line, to quote in a message."""
    line = " ".join(text.split())
    if len(line) > 80:
        line = line[:76] + " ..."
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in line)


def _read_bytes(name: str) -> bytes:
    chunks: list[bytes] = []
    size = 0
    try:
        with open(name, "rb") as file:
            known_size = os.fstat(file.fileno()).st_size  # 0 for a pipe
            while max(size, known_size) <= MAX_FILE_BYTES:
                chunk = file.read(2**20)
                if not chunk:
                    return b"".join(chunks)
                chunks.append(chunk)
                size += len(chunk)
    except OSError as error:
        raise UsageError(f"cannot read this file: {error.strerror}", name) from None
    except ValueError as error:
        raise UsageError(f"cannot read this file: {error}", repr(name)) from None
    raise InputError(f"the file is larger than the limit of {MAX_FILE_BYTES >> 20} MiB", name)


def _decode(data: bytes, name: str) -> str:
    encoding = _wide_encoding(data)
    if encoding:
        try:
            return data.decode(encoding)
        except UnicodeDecodeError as error:
            problem = f"the file looks like {encoding.upper()}, but byte {error.start} is damaged"
            raise InputError(problem, name) from None
    try:
        return data.decode()
    except UnicodeDecodeError:
        # Line by line, since one pasted comment is often all that is not UTF-8.
        lines = data.removeprefix(codecs.BOM_UTF8).splitlines(keepends=True)
        return "".join(map(_decode_line, lines))


def _decode_line(line: bytes) -> str:
    try:
        return line.decode()
    except UnicodeDecodeError:
        pass
    try:
        return line.decode("cp1252")
    except UnicodeDecodeError:  # five bytes have no meaning there
        return "".join(bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in line)


def _wide_encoding(data: bytes) -> str | None:
    """UTF-16 or UTF-32, told by the byte-order mark or by where the zero bytes fall."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    sample = data[:4096]
    if b"\0" not in sample.rstrip(b"\0") and len(sample) != 2:
        return None
    zeros = [sample[start::4].count(0) for start in range(4)]
    units = len(sample) / 4
    if zeros[3] == units and zeros[2] > units / 2:
        return "utf-32-le"
    if zeros[0] == units and zeros[1] > units / 2:
        return "utf-32-be"
    even, odd = zeros[0] + zeros[2], zeros[1] + zeros[3]
    if max(even, odd) > units / 2 and max(even, odd) > 4 * min(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"


def joined(words: Iterable[str], conjunction: str = "and") -> str:
    """Like "a, b and c"."""
    *others, last = words
    return f"{', '.join(others)} {conjunction} {last}" if others else last


def listed(words: Iterable[str]) -> str:
    """As PDDL writes an atom or a step: "(at a b)"."""
    return f"({' '.join(words)})"
