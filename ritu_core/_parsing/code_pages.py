"""This module guesses the code page of text that is not UTF-8, from the letters it gives."""

import re
from collections import Counter
from itertools import islice, pairwise

# For each Latin code page, the accented letters of the languages that are written in it. A list
# is too short, and too full of names, for the statistics that suit prose. Earlier ones win ties.
_CENTRAL = ("ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "áéíóöőúüű", "čćđšž", "ăâîşţ")
_WESTERN = (
    *("áéíñóúüàèòçï", "áàâãçéêíóôõúü", "àâçéèêëîïôœùûüÿ", "äöüßé"),
    *("àèéìòù", "åäöé", "åæøé", "áðéíóúýþæö"),
)
_ALPHABETS = {
    "cp1252": _WESTERN,
    "cp1250": _CENTRAL,
    "iso8859-2": _CENTRAL,
    "cp1254": ("çğıİöşüâ",),
    "cp1257": ("ąčęėįšųūž", "āčēģīķļņšūž", "äöõüšž"),
    "cp850": _WESTERN,
    "cp852": _CENTRAL,
    "mac-roman": _WESTERN,
}
_SIGNS = "°ºª§µ±×€£©®™–—‘’“”„«»…´·\u00a0"  # These speak for no language.
# Spellings that a group of languages does not have, though it has the letters. They tell apart
# code pages that give the same byte to letters of different languages, as to è and č.
_UNLIKELY: dict[tuple[str, ...], str] = {
    _WESTERN: (
        r"[àèìòù][aeiouyáéíóú]|[aeo][èò]\b|\bè\w|\w[ìòù]\w\w|[aeiou]è[kn][aeiouáí]\b|è[a-z]*[áíý]"
        r"|[bcdfhjklmnprstvz]ñ|ñ(?![aeiouáéíóú])|ø[iíáì]|õ(?!e)|ç[^aouãõáàóúâ]|îg|âj"
        r"|ý[a-z]*ý|\bð|\wþ"
    ),
    _CENTRAL: r"[^aeioulnrzáéíóúýě\W]č\b",
}
_CYRILLIC = ("cp1251", "koi8-r", "cp866")
_OTHER_SCRIPTS = (*_CYRILLIC, "cp1253", "cp1255", "cp1256", "cp874", "cp932", "gb18030", "cp949")
_SAMPLE_LINES = 1000
_SAMPLE_BYTES = 100_000
_LONGEST_LATIN_RUN = 2.5  # Of accented letters, on average.


def guess_code_page(content: bytes) -> str:
    found = re.finditer(rb"(?m)^[\0-\t\x0b-\x7f]*+[\x80-\xff].*", content)
    sample = b"\n".join(line[0] for line in islice(found, _SAMPLE_LINES))[:_SAMPLE_BYTES]
    as_utf8 = sample.decode(errors="replace")
    damaged = as_utf8.count("\ufffd")
    if len(re.findall("[^\0-\x7f]", as_utf8)) > 3 * damaged:
        return "utf-8"
    for code_page in _CYRILLIC:
        if re.search("частот|[кмг]гц", sample.decode(code_page, "replace").casefold()):
            return code_page
    # Accented Latin letters stand alone among plain ones; other scripts fill whole words. Telling
    # them apart first keeps the statistical guess from taking a short Spanish list for Chinese.
    runs = re.findall(rb"[\x80-\xff]+", sample)
    in_latin_words = re.findall(rb"(?<=[A-Za-z])[\x80-\xff]+|[\x80-\xff]+(?=[A-Za-z])", sample)
    are_short = in_latin_words == runs and max(map(len, runs), default=0) <= 4  # As in Żółć.
    if sum(map(len, runs)) < _LONGEST_LATIN_RUN * len(runs) or are_short:
        return min(_ALPHABETS, key=lambda code_page: _foreign_share(sample, code_page))
    from charset_normalizer import from_bytes  # Slow to import, and seldom needed.

    best = from_bytes(sample, cp_isolation=list(_OTHER_SCRIPTS), preemptive_behaviour=False).best()
    return best.encoding if best else "cp1251"


def _foreign_share(sample: bytes, code_page: str) -> float:
    """How much of the text is foreign to the language that suits it best in this code page."""
    words = " ".join(set(re.findall(r"[^\0-@]+", sample.decode(code_page, "replace"))))
    counts = Counter(re.findall("[^\0-\x7f]", words))
    alphabets = [letters + letters.upper() + _SIGNS for letters in _ALPHABETS[code_page]]

    def count_outside(known: str) -> int:
        return sum(count for letter, count in counts.items() if letter not in known)

    # A letter of a neighbouring language is less odd than a sign or a capital within a word.
    foreign = min(map(count_outside, alphabets)) / 2
    no_letters = count_outside("".join(alphabets))
    capitals = sum(a.islower() and b.isupper() and not b.isascii() for a, b in pairwise(words))
    signs = len(re.findall(f"[^\\W\\d](?![’´·\u00a0])[{_SIGNS}][a-z]|[©®™][a-z]", words))
    unlikely = re.findall(_UNLIKELY.get(_ALPHABETS[code_page], "(?!)"), words.lower())
    return foreign + no_letters + capitals + signs + len(unlikely) / 2
