"""Finds the rows of a table of vehicles that a decoded VIN leaves."""

from cells.grid import Row
from cells.matching.abbreviations import Kind
from cells.matching.labels import Label, Terms
from cells.matching.matcher import Match, Matcher
from cells.vehicles.decoder import DecodedVin


def rows_of_vin(matcher: Matcher, vin: DecodedVin) -> Match:
    """A VIN often lacks the trim, so it may leave several rows, or one that it cannot confirm."""
    series = _series_of_model(matcher, vin)
    left = _not_ruled_out(matcher, vin, series)
    if not left:
        # A table may list a version, such as the electric one, as a model of its own.
        name = matcher.terms(vin.name)
        versions = [label for label in matcher.labels if series and name <= label.terms]
        return Match(near=[label.row for label in _not_ruled_out(matcher, vin, versions) or series])
    trims = [trim for trim in vin.trims if _names_series(matcher, vin, matcher.terms(trim))]
    fitting = [_with_words(matcher, vin, trim, left) for trim in trims]
    if fitting and all(fitting):
        return Match([label.row for label in left if any(label in labels for labels in fitting)])
    # The one row that is left may be for another series than this vehicle's, which the table lacks.
    unconfirmed = len(left) == 1 and _names_series(matcher, vin, left[0].own)
    if not trims and not unconfirmed and _with_words(matcher, vin, "", left):
        return Match([label.row for label in left])
    return Match(near=[label.row for label in left])


def rows_of_vin_and_words(matcher: Matcher, vin: DecodedVin, words: str) -> list[Row]:
    """Those that both describe. The words may be the whole name, or only what the VIN lacks."""
    alone = rows_of_vin(matcher, vin)
    offered = set(map(id, alone.rows or alone.near))
    left = _not_ruled_out(matcher, vin, [label for label in matcher.labels if id(label.row) in offered])
    return [label.row for label in _with_words(matcher, vin, words, left)]


def _series_of_model(matcher: Matcher, vin: DecodedVin) -> list[Label]:
    """A decoded name has no mistakes, so nothing that merely resembles it counts."""
    match = matcher.match(vin.name)
    found = set(map(id, match.rows or match.near))
    labels = [] if match.corrections else [label for label in matcher.labels if id(label.row) in found]
    if not matcher.grid.having("model"):
        return labels
    terms = matcher.terms(vin.name)
    models = {label.model for label in labels if label.is_named_by(terms) and label.make <= terms}
    return [label for label in matcher.labels if label.model in models]


def _not_ruled_out(matcher: Matcher, vin: DecodedVin, labels: list[Label]) -> list[Label]:
    details = matcher.terms(", ".join([vin.cab, vin.drive, vin.doors, vin.body, vin.engine, vin.fuel]))
    return [label for label in labels if not matcher.conflicts(label, details)]


def _with_words(matcher: Matcher, vin: DecodedVin, words: str, labels: list[Label]) -> list[Label]:
    fuel = "" if vin.fuel == "gasoline" else vin.fuel
    name = "" if matcher.terms(vin.name) <= matcher.terms(words) else vin.name
    fitting = set(map(id, matcher.match(f"{name} {words}, {vin.drive}, {fuel}").rows))
    return [label for label in labels if id(label.row) in fitting]


def _names_series(matcher: Matcher, vin: DecodedVin, terms: Terms) -> bool:
    """Whether the terms say more than the model and details such as its drive."""
    abbreviations = matcher.abbreviations
    others = terms - matcher.terms(vin.name)
    return any(not abbreviations.group(term) and abbreviations.kind(term) != Kind.OPTIONAL for term in others)
