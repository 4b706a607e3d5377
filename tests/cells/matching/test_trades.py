from cells.columns import Column
from cells.grid import Grid
from cells.matching.trades import trade_finder

TITLES = [
    "Bakery",
    "Plumbing contractors",
    "Janitorial services",
    "Movers",
    "Roofing - not over three storeys",
    "Taxi",
    "All other businesses",
]


def table(titles):
    columns = [Column(name="business", key=True)]
    return Grid("classes", "Classes", columns, [{"business": title} for title in titles], role="classes")


def test_the_vocabulary_serves_a_table_with_no_keywords_of_its_own():
    finder = trade_finder(table(TITLES))
    for words, title in [("donut shop", "Bakery"), ("plombier", "Plumbing contractors"), ("van lines", "Movers")]:
        match = finder.find(words)
        assert (TITLES[match.positions[0]], match.is_weak) == (title, False)
    unknown = finder.find("astrologer")
    assert ([TITLES[position] for position in unknown.positions], unknown.is_weak) == (["All other businesses"], True)


def test_a_class_table_of_something_else_is_left_to_the_ordinary_search():
    assert trade_finder(table(["Frame", "Masonry veneer", "Fire resistive"])) is None
