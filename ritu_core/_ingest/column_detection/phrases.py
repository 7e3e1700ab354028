"""This module segments a heading into known words, by dynamic programming."""

from collections import defaultdict
from collections.abc import Mapping
from functools import cache, lru_cache
from itertools import accumulate
from typing import NamedTuple

from ritu_core._ingest.column_detection.vocabulary import entries, words_of

_MAX_CARRIERS = 16
_SHORTEST_SUBSTRING = 4  # A shorter one turns up inside other words by chance.


class Tag(NamedTuple):
    kind: str  # "subjects", "qualifiers", "units" or "number"
    name: str


Word = tuple[Tag, ...]  # All that one word can mean.


@cache
def _stop_words() -> frozenset[str]:
    return frozenset(word for word, meaning in entries("qualifiers") if meaning == "small")


def _content_words(text: str) -> list[str]:
    words = words_of(text)
    # A last 'in' is inches.
    return [word for word in words[:-1] if word not in _stop_words()] + words[-1:]


@cache
def _dictionary() -> Mapping[str, Word]:
    tags: dict[str, dict[Tag, None]] = defaultdict(dict)
    for kind in ("subjects", "qualifiers", "units"):
        for phrase, meaning in entries(kind):
            if meaning != "small":
                tags["".join(_content_words(phrase))][Tag(kind, meaning)] = None
    for number in range(_MAX_CARRIERS + 1):
        for digits in (str(number), f"{number:02}"):
            tags[digits][Tag("number", str(number))] = None
    # 'Latitude D' for degrees, beside 'Latitude M' and 'Latitude S'.
    tags["d"][Tag("units", "deg")] = None
    return {phrase: tuple(found) for phrase, found in tags.items()}


def _may_be_a_word(text: str, start: int, stop: int, breaks: set[int]) -> bool:
    """A single letter must start or end a word, and a number is a whole run of digits."""
    if text[start:stop].isdecimal():
        is_cut = any(at not in breaks and text[at - 1 : at + 1].isdecimal() for at in (start, stop))
        return not is_cut and breaks.isdisjoint(range(start + 1, stop))
    return stop > start + 1 or not breaks.isdisjoint((start, stop))


def _segment(words: list[str]) -> tuple[Word, ...] | None:
    """The fewest known words that make up a text."""
    text, dictionary = "".join(words), _dictionary()
    breaks = {0, *accumulate(map(len, words))}
    best: dict[int, tuple[int, tuple[Word, ...]]] = {0: (0, ())}
    for start in range(len(text)):
        if start not in best:
            continue
        cost, so_far = best[start]
        for stop in range(start + 1, len(text) + 1):
            word = dictionary.get(text[start:stop])
            if word and _may_be_a_word(text, start, stop, breaks):
                # Of two splits that are as short, the one at the heading's own spaces wins.
                longer = cost + (2 if stop in breaks else 3)
                if stop not in best or longer < best[stop][0]:
                    best[stop] = longer, (*so_far, word)
    return best[len(text)][1] if len(text) in best else None


@lru_cache(maxsize=4096)
def phrase_of(heading: str) -> tuple[Word, ...]:
    """The words of a heading; none unless all are known."""
    return _segment(_content_words(heading)) or ()


@lru_cache(maxsize=4096)
def tags_in(heading: str) -> frozenset[Tag]:
    """All that the known words of a heading can mean, also among unknown ones."""
    words = _content_words(heading)
    known = phrase_of(heading) or [word for text in words for word in _segment([text]) or ()]
    return frozenset(tag for word in known for tag in word)


def mentions(heading: str, *subjects: str) -> bool:
    """Whether a heading has a word for one of these subjects, even inside a longer word."""
    if phrase_of(heading):
        return any(Tag("subjects", subject) in tags_in(heading) for subject in subjects)
    words = _content_words(heading)
    text = "".join(words)
    return any(
        phrase in text if len(phrase) >= _SHORTEST_SUBSTRING else phrase in words
        for subject in subjects
        for phrase in _phrases_for(subject)
    )


@cache
def _phrases_for(subject: str) -> list[str]:
    tag = Tag("subjects", subject)
    return [phrase for phrase, word in _dictionary().items() if tag in word and len(phrase) > 1]
