"""What free text above a record says of its quantity and unit."""

import math
import re
import reprlib
from typing import NamedTuple

from pilefem._core.errors import InputError
from pilefem.io.units import size_of

_SUPERSCRIPTS = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹μ", "-0123456789µ")
_PREFIXES = {"": 1.0, "m": 1e-3, "µ": 1e-6, "u": 1e-6, "n": 1e-9}
_PER_SECOND = r"(?:[cm]?m|ft|in)\s*/\s*s(?:ec)?"
_UNIT = re.compile(
    rf"(?<![a-zµ])([mµun]??)({_PER_SECOND}(?:\s*/\s*s(?:ec)?|[\^*]*2)|gal|%?g)(?![a-zµ])"
)
_FACTOR = r"10\s*(?:\^|\*\*|(?=-))\s*\(?[-+]?\d{1,2}\)?|(?:1/)?(?:\d+[.,]?\d*|\.\d+)(?:e[-+]?\d+)?"
_LEADS_A_G = r"(?:[(\[_]|\bin|\bof|units?\W*|acc\w*\W)\s*$"
_LEADS_A_FACTOR = r"(?:(?:acc\w*|\b(?:a|ns|ew|ud))[.\s]*[(\[]|units?(?: of)?\W*|\bin)\s*$"
# Peaks and facts about the site have units of their own, which need not be those of the data.
_ASIDE = r"(?<![a-z])(?:pg[avd]|peak|a?max|a?min|arias|shear|wave|vs|gravity)(?:imum)?(?![a-z])"


class Unit(NamedTuple):
    """A value of 1 in the file is `factor` times the unit `name`."""

    name: str
    factor: float

    @property
    def size(self) -> float:
        return self.factor * (size_of(self.name, "m/s²") or 0.0)


def stated_unit(header: str) -> Unit | None:
    """The unit of acceleration, if the text gives exactly one for the data."""
    found = (_unit_at(match) for phrase in _phrases(header) for match in _UNIT.finditer(phrase))
    units = [unit for unit in found if unit]
    alike = all(math.isclose(unit.size, units[0].size) for unit in units)
    return units[0] if units and alike else None


def refuse_other_quantities(header: str) -> None:
    """For a header without a unit of acceleration: refuse one that speaks of something else."""
    phrases = _phrases(header)
    of_acceleration = any("acc" in phrase for phrase in phrases)
    for phrase in phrases:
        named = re.search(r"veloc|displac|(?<!加)速度|変位", phrase) and not of_acceleration
        unit = rf"(?:[(\[]|\bin |units?(?: of)?\W+)(?:{_PER_SECOND}|kine)\s*(?:[)\]]|$)"
        if named or re.search(unit, phrase):
            raise InputError(f"holds {reprlib.repr(phrase)}; give the file of accelerations")


def _phrases(header: str) -> list[str]:
    text = re.sub(r"(?<=10)(?=[⁻⁰¹²³⁴⁵⁶⁷⁸⁹])", "^", header.lower()).translate(_SUPERSCRIPTS)
    phrases = re.split(r"[\n;\t|]|,(?!\d)", text)
    return [phrase.strip() for phrase in phrases if not re.search(_ASIDE, phrase)]


def _unit_at(match: re.Match[str]) -> Unit | None:
    """The unit with any factor beside it; None where it belongs to a quantity, as in 0.3 g."""
    before, after = match.string[: match.start()], match.string[match.end() :]
    prefix, name = match.groups()
    factor = _PREFIXES[prefix]
    if number := re.search(rf"[x×*]?\s*(?<![\d.])({_FACTOR})\s*[x×*·]?\s*$", before):
        lead, scale = before[: number.start()], _power_of_ten(number[1])
        if not re.search(_LEADS_A_FACTOR, lead):
            if scale and lead.rstrip().endswith(("(", "[")):
                raise _unclear(match.string)
            return None
        factor *= scale
    elif name.endswith("g") and not re.search(_LEADS_A_G, before):
        return None
    if divisor := re.match(rf"\s*/\s*({_FACTOR})", after):
        factor /= _power_of_ten(divisor[1]) or math.inf
    # "g × 10" may mean tens of g, or values that were multiplied by ten.
    multiplied = re.match(r"\s*[)\]]?\s*[(\[]?[x×*]\s*\.?\d|\s*[)\]]\s*/\s*\d|\s+10\^", after)
    if not factor or multiplied or re.search(rf"[x×*/]\s*(?:{_FACTOR})[\s)\]]*[(\[]$", before):
        raise _unclear(match.string)
    return Unit(name, factor)


def _power_of_ten(text: str) -> float:
    """The value of 0.1, 1/10, 1e-3 or 10^-3; zero for a number that is no power of ten."""
    if power := re.fullmatch(r"10\s*(?:\^|\*\*|(?=-))\s*\(?([-+]?\d+)\)?", text):
        value = 10.0 ** int(power[1])
    else:
        value = float(text.removeprefix("1/").replace(",", "."))
    if not 1e-12 < value < 1e12 or abs(math.remainder(math.log10(value), 1)) > 1e-9:
        return 0.0
    return 1 / value if text.startswith("1/") else value


def _unclear(phrase: str) -> InputError:
    return InputError(
        f"the scale of the unit in '{phrase[:60]}' is unclear; write it as acc (gal), "
        "acc (0.1 gal) or acc (g/10)"
    )
