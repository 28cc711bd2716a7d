"""The one place where input files are opened and decoded."""

import codecs
import re
from pathlib import Path

from pilefem._core.errors import InputError

MAX_BYTES = 50_000_000

# UTF-32 comes first: its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1f]")
_KANA_OR_KANJI = re.compile(r"[\u3000-\u30ff\u4e00-\u9fff\uff01-\uff5e]+|[\uff66-\uff9f]{3,}")


def read_bytes(path: str | Path, limit: int = MAX_BYTES) -> bytes:
    """The content of a file of at most `limit` bytes."""
    if not isinstance(path, str | Path):
        raise InputError(f"got {path!r}; give the path of a file", "file")
    file = Path(path)
    try:
        if file.is_dir():
            raise InputError("is a folder; name a file in it", file=str(path))
        with file.open("rb") as stream:
            content = stream.read(limit + 1)
    except FileNotFoundError:
        raise InputError("there is no such file; check the path", file=str(path)) from None
    except (OSError, ValueError) as error:
        if isinstance(error, InputError):
            raise
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"cannot be read ({cause}); check the path", file=str(path)) from None
    if len(content) > limit:
        raise InputError(
            f"is larger than the limit of {limit / 1e6:g} MB; check that it is the right file",
            file=str(path),
        )
    return content


def read_text(path: str | Path, limit: int = MAX_BYTES) -> str:
    """The text of a file in any supported encoding, with "\\n" for every line end."""
    return decode(read_bytes(path, limit), str(path))


def decode(content: bytes, file: str = "") -> str:
    """Decode UTF-8, UTF-16, UTF-32, Shift-JIS or Windows-1252."""
    try:
        text = content.decode(_encoding(content))
    except UnicodeDecodeError as error:
        line = content[: error.start].count(b"\n") + 1
        raise InputError(
            "is in no known text encoding; save the file as UTF-8", f"line {line}", file
        ) from None
    # DOS ends a file with Ctrl-Z, and some programs pad one with zero bytes.
    text = text.replace("\ufeff", "").rstrip("\x00\x1a")
    text = re.sub(r"\r+\n|\r", "\n", text) if "\r" in text else text
    if control := _CONTROL.search(text):
        line = text.count("\n", 0, control.start()) + 1
        raise InputError("holds binary data; save the file as plain text", f"line {line}", file)
    return text


def _encoding(content: bytes) -> str:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    start = content.rstrip(b"\x00")[:4096]
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 16:
        return "utf-16-be" if even > odd else "utf-16-le"
    if content.startswith(codecs.BOM_UTF8) or _decoded(content, "utf-8") is not None:
        return "utf-8"
    japanese = _decoded(content, "cp932")
    if japanese is not None and (_decoded(content, "cp1252") is None or _is_japanese(japanese)):
        return "cp932"
    return "cp1252"


def _decoded(content: bytes, encoding: str) -> str | None:
    try:
        return content.decode(encoding)
    except UnicodeDecodeError:
        return None


def _is_japanese(text: str) -> bool:
    """Western text misread as Shift-JIS gives rare kanji, or single ones stuck to Latin words."""
    for match in _KANA_OR_KANJI.finditer(text):
        word, start, end = match.group(), match.start(), match.end()
        common = all(letter.encode("cp932")[0] < 0xE0 for letter in word)
        stuck = re.search(r"[a-z0-9]", text[max(start - 1, 0) : start] + text[end : end + 1])
        if common and (len(word) > 1 or not stuck):
            return True
    return False
