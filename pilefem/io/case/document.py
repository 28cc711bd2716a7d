"""TOML as people type it: slips with one meaning are mended, and the rest are named by line."""

import re
import tomllib
import unicodedata
from collections.abc import Callable
from itertools import accumulate
from pathlib import Path
from typing import Any

from pilefem._core.errors import InputError, warn
from pilefem.io.text import read_text

MAX_BYTES = 2_000_000
MAX_NESTING = 16

# Strings and comments. An unclosed string runs to the end, which keeps the search linear.
_TEXT = re.compile(
    r'''("""(?:\\.|[^\\])*?(?:"{3,5}|\\?\Z)|\'\'\'.*?(?:'{3,5}|\Z)'''
    r"""|"(?:\\[^\n]|[^"\\\n])*"?|'[^'\n]*'?|#[^\n]*)""",
    re.DOTALL,
)
_CURLY_QUOTES = re.compile(r"([=\[,][^\S\n]*)[“”„‘’]([^“”„‘’\"\n]*)[“”‘’]")
_TABLE_NAME = re.compile(r"^[^\S\n]*\[\[?[^\S\n]*[A-Za-z_]+", re.MULTILINE)
_COMMA_VALUE = re.compile(r"=[ \t]*[-+]?\d+,\d")
# 10,000 may be ten thousand; 1,2,3 and [1,5] may be lists; 1.5 shows that points are in use.
_DOUBTFUL_COMMA = re.compile(
    r"(?<![\d,])[1-9]\d{0,2},\d{3}(?!\d)|,\d+,\d|\[[ \t]*[-+]?\d+,\d+[ \t]*\]|\d\.\d"
)
_MENDS = (
    (r"=\s*[-+]?\d+,\d", "write decimals with a point, no thousands separator, and lists in [ ]"),
    (r"=\s*[-+]?[\d.]+(e[-+]?\d+)?\s*[^\d\s.e#,\]}]", "give a plain number, without a unit"),
    (r'=\s*"[^"]*\\', "write / between folders, not \\"),
    (r"=\s*(?!true|false)[^\W\d]", 'put text in quotes, such as type = "static"'),
    (r"^\s*[^=\[\]]*$", "write key = value, or start a remark with #"),
)


def read_document(path: Path) -> dict[str, Any]:
    """The tables of a case file. The caller adds the file's name to errors."""
    text = read_text(path, MAX_BYTES)
    _check_nesting(_code_of(text))
    # Folding here keeps the order of [[Piles]] and [[piles]] entries.
    text = _in_code(text, lambda code: _TABLE_NAME.sub(lambda name: name[0].lower(), code))
    try:
        return tomllib.loads(text)
    except ValueError:
        mended = _with_decimal_points(_in_code(_CURLY_QUOTES.sub(r'\1"\2"', text), _plain_code))
    _check_nesting(_code_of(mended))
    try:
        return tomllib.loads(mended)
    except ValueError as error:
        raise _syntax_error(str(error), text) from None


def _in_code(text: str, change: Callable[[str], str]) -> str:
    """Apply a change to everything but strings and comments."""
    parts = _TEXT.split(text)
    parts[::2] = map(change, parts[::2])
    return "".join(parts)


def _code_of(text: str) -> str:
    """The text with each string and comment reduced to a letter, and its lines in place."""
    return _TEXT.sub(lambda found: "s" + "\n" * found[0].count("\n"), text)


def _check_nesting(code: str) -> None:
    depth = 0
    for number, line in enumerate(code.split("\n"), 1):
        steps = (1 if bracket in "[{" else -1 for bracket in re.findall(r"[\[\]{}]", line))
        depths = list(accumulate(steps, initial=depth))
        dots = max(key.count(".") for key in re.split(r"[,=\[\]{}]", line))
        if max(*depths, dots) > MAX_NESTING:
            raise InputError(
                f"is nested more than {MAX_NESTING} deep; close its brackets or shorten its key",
                f"line {number}",
            )
        depth = max(depths[-1], 0)


def _plain_code(code: str) -> str:
    """Mend full-width characters, odd spaces, typeset minus signs, True, .5 and 5."""
    code = re.sub("[\uff01-\uff5e]+", lambda wide: unicodedata.normalize("NFKC", wide[0]), code)
    code = re.sub(r"[^\S\n]", " ", code).replace("\u2212", "-")
    code = re.sub(r"(?i)\b(true|false)\b", lambda word: word[0].lower(), code)
    code = re.sub(r"(?<=[\s=\[,+-])\.(?=\d)", "0.", code)
    return re.sub(r"(?<=\d)\.(?=[\s,\]}]|[eE][-+]?\d|\Z)", ".0", code)


def _with_decimal_points(text: str) -> str:
    """Read decimal commas where the whole file uses them and none can mean anything else."""
    code = _code_of(text)
    if not _COMMA_VALUE.search(code) or _DOUBTFUL_COMMA.search(code):
        return text
    warn("the case file's commas between digits were read as decimal points")
    return _in_code(text, lambda code: re.sub(r"(?<=\d),(?=\d)", ".", code).replace(";", ","))


def _syntax_error(message: str, text: str) -> InputError:
    place = re.fullmatch(r"(.*) \(at line (\d+), column \d+\)", message, re.DOTALL)
    if place is None:
        cause = message.partition(" (at end")[0].partition(":")[0].lower()
        return InputError(f"is not valid TOML ({cause}); check its brackets, quotes and numbers")
    line = text.split("\n")[int(place[2]) - 1].strip()[:80]
    if re.search("twice|overwrite|redefine|immutable", place[1]):
        mend = "it is given twice; remove one, or head each repeated table with [[ ]]"
    else:
        mends = (mend for pattern, mend in _MENDS if re.search(pattern, line, re.IGNORECASE))
        mend = next(mends, "check the brackets, commas and quotes here and on the line above")
    cause = place[1][:80].lower()
    return InputError(f"cannot read {line!r} as TOML ({cause}); {mend}", f"line {place[2]}")
