"""Finds a broker's own columns whose cells look like answers to an input that has no column."""

from calculator.risk_files.column_meanings import OWN, ColumnMeaning, Columns, Sureness, can_be_joined
from cells.matching.years import split_year


def lookalikes(meanings: list[ColumnMeaning], samples: dict[str, list[str]], columns: Columns) -> dict[str, str]:
    """A column such as “Description” may hold the make and model, which a price can silently do without."""
    given = {meaning.name for meaning in meanings}
    own = [meaning for meaning in meanings if meaning.name == OWN and meaning.sureness != Sureness.CHOSEN]
    found = {}
    for name, column in columns.items():
        matcher = column.item.matcher
        if matcher is None or name in given or not can_be_joined(column.item) or not column.item.spec.open:
            continue
        for meaning in own:
            cells = [split_year(cell)[0] for cell in samples.get(meaning.title, [])]
            if any(matcher.match(cell).rows for cell in cells if cell):
                found[meaning.title] = name
    return found
