"""Prints each measure beside its target, and remembers the misses."""

misses: list[str] = []


def report(measure: str, value: str, target: str = "", met: bool = True) -> None:
    verdict = ""
    if target:
        verdict = "met" if met else "MISSED"
    print(f"  {measure:<58} {value:>24}   {target:<24} {verdict}".rstrip(), flush=True)
    if not met:
        misses.append(measure)
