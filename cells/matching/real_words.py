"""Tells a real English or French word from a typing mistake, so that “maid” is never read as “mail”."""

from functools import cache

from spellchecker import SpellChecker

from cells.spellings import fold

# A rare French word, such as “plumer”, is more often a slip in English.
FEWEST_USES = {"en": 0, "fr": 500}


def is_real_word(word: str) -> bool:
    """`word` is in lower case, without accents."""
    return f" {word} " in _words_by_start().get(word[:2], "")


@cache
def _words_by_start() -> dict[str, str]:
    """Long strings take a tenth of the memory that a set of 180,000 words does."""
    lists: dict[str, list[str]] = {}
    for language, fewest_uses in FEWEST_USES.items():
        for word, uses in SpellChecker(language=language).word_frequency.items():
            if uses >= fewest_uses:
                plain = word if word.isascii() else fold(word)
                lists.setdefault(plain[:2], []).append(plain)
    return {start: f" {' '.join(words)} " for start, words in lists.items()}
