"""Word's automatic numbers. Rules cite each other by them, and mammoth does not work them out."""

import re
from xml.etree.ElementTree import Element

ROMAN = [(100, "c"), (90, "xc"), (50, "l"), (40, "xl"), (10, "x"), (9, "ix"), (5, "v"), (4, "iv"), (1, "i")]


def attribute(element: Element | None, name: str = "val") -> str:
    """Whichever of Word's two namespaces the file uses."""
    return "" if element is None else element.get(f"{element.tag.rpartition('}')[0]}}}{name}", "")


def value(element: Element | None, path: str) -> str:
    for step in path.split("/"):  # a path with wildcards is many times slower
        element = None if element is None else element.find(f"{element.tag.rpartition('}')[0]}}}{step}")
    return attribute(element)


def _written(number: int, form: str) -> str:
    text = f"{number:02}" if form == "decimalZero" else str(number)
    if form.endswith("Letter") and 0 < number < 200:
        text = chr(ord("a") + (number - 1) % 26) * ((number + 25) // 26)
    elif form.endswith("Roman") and 0 < number < 400:
        text = ""
        for worth, letters in ROMAN:
            times, number = divmod(number, worth)
            text += letters * times
    return text.upper() if form.startswith("upper") else text


class Numbering:
    def __init__(self, root: Element) -> None:
        self.levels = {
            attribute(scheme, "abstractNumId"): {attribute(each, "ilvl"): each for each in scheme.findall("{*}lvl")}
            for scheme in root.findall("{*}abstractNum")
        }
        self.lists = {attribute(each, "numId"): each for each in root.findall("{*}num")}
        self.counts: dict[str, dict[int, int]] = {}
        self.restarted: set[tuple[str, int]] = set()

    def next_label(self, list_id: str, depth: int) -> str | None:
        """Empty for a bullet, and None outside a list."""
        scheme = value(self.lists.get(list_id), "abstractNumId")
        levels = self.levels.get(scheme, {})
        if str(depth) not in levels:
            return None
        counts = self.counts[scheme] = {at: n for at, n in self.counts.get(scheme, {}).items() if at <= depth}
        counts[depth] = counts[depth] + 1 if depth in counts else int(value(levels[str(depth)], "start") or 1)
        level = levels[str(depth)]
        for override in self.lists[list_id].findall("{*}lvlOverride")[:9]:
            if attribute(override, "ilvl") == str(depth):
                level = next(override.iterfind("{*}lvl"), level)
                if value(override, "startOverride") and (list_id, depth) not in self.restarted:
                    counts[depth] = int(value(override, "startOverride"))
                    self.restarted.add((list_id, depth))
        if value(level, "numFmt") in ("bullet", "none"):
            return ""

        def number(match: re.Match[str]) -> str:
            at = int(match[1]) - 1
            source = level if at == depth else levels.get(str(at))
            return _written(counts.get(at, int(value(source, "start") or 1)), value(source, "numFmt"))

        return re.sub(r"%([1-9])", number, value(level, "lvlText")[:100])
