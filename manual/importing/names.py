"""Gives imported sections, tables and columns names that differ from each other."""

from collections import Counter

from django.utils.text import slugify


class Names:
    """Hands out slugs, or column names, that differ from each other."""

    def __init__(self, joiner: str, fallback: str, length: int) -> None:
        self.joiner, self.fallback, self.length = joiner, fallback, length
        self.taken: set[str] = set()
        self.uses: Counter[str] = Counter()

    def take(self, title: str) -> str:
        words = slugify(title[:300].translate(str.maketrans("_/–—", "    ")))[: self.length].replace("_", "-")
        name = stem = words.strip("-").replace("-", self.joiner) or self.fallback
        while name in self.taken:
            self.uses[stem] += 1
            name = f"{stem}{self.joiner}{self.uses[stem] + 1}"
        self.taken.add(name)
        return name
