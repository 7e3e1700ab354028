"""This module loads the words of headings and cells from the files in `languages`."""

import re
import tomllib
import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import cache, lru_cache
from importlib.resources import files

Language = Mapping[str, Mapping[str, list[str]]]  # section -> meaning -> words

_LONGEST_TEXT = 120
_WORD = re.compile(r"[^\W_]+")
# Unicode does not take these apart into a letter and a mark.
_STROKED = str.maketrans("łđø", "ldo")


def words_of(text: str) -> list[str]:
    bare = unicodedata.normalize("NFKD", text[:_LONGEST_TEXT]).casefold().translate(_STROKED)
    if not bare.isascii():
        bare = "".join(letter for letter in bare if not unicodedata.combining(letter))
    return _WORD.findall(bare)


@lru_cache(maxsize=4096)
def normalized_word(text: str) -> str:
    """A text without letter case, accents, spaces or punctuation."""
    return "".join(words_of(text))


@cache
def languages() -> dict[str, Language]:
    folder = files("ritu_core._ingest.column_detection") / "languages"
    return {
        file.name.removesuffix(".toml"): tomllib.loads(file.read_text(encoding="utf-8-sig"))
        for file in sorted(folder.iterdir(), key=lambda file: file.name)
        if file.name.endswith(".toml")
    }


def entries(section: str, *among: Language) -> Iterator[tuple[str, str]]:
    """Each word of a section as it is written, with its meaning."""
    for language in among or languages().values():
        for meaning, words in language.get(section, {}).items():
            yield from ((word, meaning) for word in words)


@cache
def meanings(section: str) -> Mapping[str, str]:
    """By normalized word, what it means in a section."""
    return {normalized_word(word): meaning for word, meaning in entries(section)}


def hemispheres(heading: str) -> Mapping[str, str]:
    """O is west in Spanish and east in German, so it counts only if the heading tells which."""
    own = [
        language
        for language in languages().values()
        if any(
            meaning == "lon" and normalized_word(word) in normalized_word(heading)
            for word, meaning in entries("subjects", language)
        )
    ]
    return _undisputed(entries("hemisphere")) | _undisputed(entries("hemisphere", *own))


def _undisputed(words: Iterator[tuple[str, str]]) -> dict[str, str]:
    found = defaultdict(set)
    for word, meaning in words:
        found[normalized_word(word)].add(meaning)
    return {word: min(meant) for word, meant in found.items() if len(meant) == 1}
