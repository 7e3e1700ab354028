"""These functions parse one cell with a word, a rate or frequencies. None means missing."""

import re
from collections.abc import Sequence
from decimal import Decimal
from functools import lru_cache
from typing import TypedDict

from ritu_core._ingest.cells import is_missing, quantity_of
from ritu_core._ingest.column_detection.vocabulary import meanings, normalized_word
from ritu_core._parsing.frequency import is_microwave, microwave_unit, whole_hertz
from ritu_core._parsing.quantity import UNIT_WORDS, Quantity, Unreadable, split_number
from ritu_core._units import GHZ, KHZ, MHZ

_MBIT_S_OF_A_SIGNAL = {
    "e1": "2.048",
    "e3": "34.368",
    "e4": "139.264",
    "t1": "1.544",
    "ds1": "1.544",
    "ds3": "44.736",
    "stm0": "51.84",
    "stm1": "155.52",
    "stm4": "622.08",
    "oc3": "155.52",
}
_POWERS_OF_TEN = {"b": -6, "B": -6, "k": -3, "M": 0, "G": 3}  # By a rate's first letter.
_PREFIXES = {"k": "k", "m": "M", "g": "G"}
_LARGEST_COUNT = 10**9
_LOWEST_OSCILLATOR = 30 * MHZ  # Anything lower is most likely a count of carriers.
_DUPLEX_SPACINGS = (20 * MHZ, 20 * GHZ)
MAX_CARRIERS = 16


@lru_cache(maxsize=4096)
def is_not_given(text: str) -> bool:
    return is_missing(text) or normalized_word(text) in meanings("any_cell")


def _meaning(section: str, text: str, reason: str) -> str | None:
    if (meant := meanings(section).get(normalized_word(text))) is not None:
        return None if meant == "none" else meant
    if is_not_given(text) or text in ("0", "0.0"):
        return None
    raise Unreadable(reason)


def polarization(text: str) -> str | None:
    word = normalized_word(text)
    for part, meant in sorted(meanings("within_polarization").items(), key=lambda p: -len(p[0])):
        if meant == "none" and part in word:
            return None
        if meant == "plain" and part in word and not (word := word.replace(part, "")):
            return None
    return _meaning(
        "polarization",
        text if word == normalized_word(text) else word,
        "is not a polarization such as H, V or HV",
    )


def unit_named(text: str) -> str | None:
    return meanings("units").get(normalized_word(text))


def unit_in_cell(known: Sequence[str], text: str) -> str | None:
    """In a column of units, a lone k, M or G is short for a frequency's."""
    short = f"{_PREFIXES.get(normalized_word(text))}Hz"
    return short if short in known else unit_named(text)


def answer(text: str) -> bool | None:
    meant = _meaning("answer", text, "is not yes or no")
    return None if meant is None else meant == "yes"


def system(text: str) -> str | None:
    return _meaning("system", text, "is not analogue or digital")


def is_receiver(text: str) -> bool | None:
    if normalized_word(text) in meanings("answer") and normalized_word(text) not in meanings(
        "role"
    ):
        return not answer(text)  # Under a heading such as 'Is transmitter'.
    meant = _meaning("role", text, "is not transmitter or receiver")
    return None if meant is None else meant == "receiver"


def is_far_end(first_end: int, text: str) -> bool | None:
    for number, is_far in ((first_end, False), (first_end + 1, True)):
        if re.fullmatch(rf"(?i)(site ?|s)?{number}(\.0)?", text):
            return is_far
    meant = _meaning("end", text, "is not one of the two ends, such as A or B")
    points_back = re.search("<|←", text) is not None and not re.search(">|→", text)  # As A<-B.
    return None if meant is None else (meant == "far") != points_back


def channel_labels(text: str) -> str | None:
    """Those of several carriers are parted by a slash."""
    if is_not_given(text):
        return None
    bare = re.sub(r"(?i)\b(channel|chan|ch|kanal|canal)[. ]*|#|\.0$| ", "", text)
    labels = re.split(r"[/;+&,]", re.sub("[′’´`]", "'", bare))
    return (
        "/".join(re.sub(r"^0+(?=\d)", "", label) for label in labels if not is_missing(label))
        or None
    )


def band_name(text: str) -> str | None:
    if is_not_given(text):
        return None
    try:
        quantity = quantity_of(re.sub(r"(?i)[ -]?band$", "", text))
    except Unreadable:
        return text
    if quantity is None:
        return None
    number = min(quantity.numbers())
    hertz = quantity.unit or microwave_unit(number)
    return f"{number * hertz / GHZ:g} GHz" if hertz else text


class Configuration(TypedDict):
    links: int
    both_polarizations: bool


def configuration(text: str) -> Configuration | None:
    """A standby radio shares its channel, unless it has frequency diversity or serves several."""
    if is_not_given(text):
        return None
    xpic = re.search("(?i)xpic|ccdp", text) is not None
    counts = re.search(r"(?<!\d)([1-9]\d?) ?[+:] ?(\d)(?!\d)", text)
    if not counts and not xpic:
        raise Unreadable("is not a configuration such as 1+0, 2+0 or XPIC")
    working, standby = map(int, counts.groups()) if counts else (2, 0)
    has_own_channel = re.search(r"(?i)\bfd\b|freq", text) or standby < working
    carriers = working + (standby if has_own_channel else 0)
    if carriers > MAX_CARRIERS:
        raise Unreadable(f"has more than {MAX_CARRIERS} carriers")
    return Configuration(links=(carriers + 1) // 2 if xpic else carriers, both_polarizations=xpic)


def rate(field: str, mark: str | None, stated: str | None, text: str) -> str | None:
    """In Mbit/s or MBd, as an exact decimal."""
    if is_missing(text):
        return None
    text, times = text.casefold(), 1
    if multiple := re.fullmatch(r"(\d{1,3}) ?(?:[x×*х] ?|(?=[a-z]+-?\d$))(.+)", text):
        times, text = int(multiple[1]), multiple[2]
    if field == "capacity" and (signal := _MBIT_S_OF_A_SIGNAL.get(normalized_word(text))):
        return str(times * Decimal(signal))
    point, comma, words = split_number(text)
    unit = rate_unit(words) if words else stated or "M"
    if unit is None:
        raise Unreadable("is not a rate such as 155 Mbit/s or 24.5 MBd")
    number = Quantity(point, comma).numbers(mark)[0] * times * 10.0 ** _POWERS_OF_TEN[unit[0]]
    if number > _LARGEST_COUNT:
        raise Unreadable("is too large")
    return f"{number:.9f}".rstrip("0").rstrip(".") if round(number, 9) else None


def is_a_rate(text: str) -> bool:
    """Whether a cell says so itself, as '100 Mbit/s', '16E1' and 'STM-1' do."""
    words = text.lstrip("0123456789., ")
    is_signal = normalized_word(words.lstrip("x×* ")) in _MBIT_S_OF_A_SIGNAL
    return is_signal or len(rate_unit(words) or "") > 1


def rate_unit(words: str) -> str | None:
    unit = unit_named(words) or ""
    is_rate = unit.endswith(("bit/s", "Bd")) and unit != "dBd"
    return unit if is_rate else _PREFIXES.get(normalized_word(words))


def count(mark: str | None, text: str) -> int | None:
    if is_missing(text):
        return None
    point, comma, words = split_number(text)
    whole = [n for n in Quantity(point, comma).numbers(mark) if n.is_integer()]
    if words or not whole or whole[0] > _LARGEST_COUNT:
        raise Unreadable("is not a whole number")
    return int(whole[0]) or None


def frequency(mark: str | None, stated: int | None, tx_unit: int, text: str) -> int | None:
    quantity = quantity_of(text)
    if quantity is None:
        return None
    stated = quantity.unit or stated
    for unit in [stated] if stated else [tx_unit, MHZ]:
        for number in quantity.numbers(mark):
            if is_microwave(number * unit):
                return round(number * unit)
    hz = whole_hertz(quantity.numbers(mark)[0] * (stated or tx_unit))
    if hz < _LOWEST_OSCILLATOR:
        raise Unreadable("is too low for such a frequency")
    return hz


def frequencies(mark: str | None, stated: int | None, tx_unit: int, text: str) -> list[int] | None:
    if is_missing(text):
        return None
    # A space or a comma parts two frequencies unless it may be inside one.
    between = r"[;/|+&\n]|,\s|(?<=[zц])[\s,]|[\s,](?=\d{4}|\d+[.,]\d)"
    parts = re.split(between, text.casefold().strip("[]()"))
    quantities = [quantity for quantity in map(quantity_of, parts) if quantity]
    stated = (quantities[-1].unit if quantities else None) or stated
    return [hz for part in parts if (hz := frequency(mark, stated, tx_unit, part))] or None


def ranges(mark: str | None, stated: int | None, tx_unit: int, text: str) -> list[int] | None:
    """The low and the high edge of each range in turn."""
    if is_missing(text.strip("- ")):
        return None
    listed = re.sub(r"(?i)\s*(?:[-–—…]|\.\.+|\bto\b)\s*", ";", text)
    unit = stated or (GHZ if re.match(r"\D*\d{1,2}\b", text) and tx_unit == MHZ else None)
    edges = frequencies(mark, unit, tx_unit, listed) or []
    pairs = zip(edges[::2], edges[1::2], strict=False)
    if not edges or len(edges) % 2 or any(low >= high for low, high in pairs):
        raise Unreadable("is not a range such as 14500-14730")
    return edges


def duplex(mark: str | None, stated: int | None, text: str) -> int | None:
    """Negative if the cell is."""
    if is_missing(text):
        return None
    point, comma, words = split_number(text.removeprefix("±"), signed=True)
    unit = UNIT_WORDS.get(words.casefold()) if words else stated
    if not point and not comma:
        return None
    least, most = _DUPLEX_SPACINGS
    for each in [unit] if unit else [] if words else [MHZ, KHZ, GHZ, 1]:
        for number in Quantity(point, comma).numbers(mark):
            if least <= abs(number) * each < most:
                return round(number * each)
    raise Unreadable("is not a duplex spacing such as 420 MHz")
