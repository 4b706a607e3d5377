"""What a VIN tells about its vehicle. The only module that uses ultravin, which the `vin` extra installs."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import cache, lru_cache
from types import ModuleType

from cells.vehicles.weights import kilograms

KEPT_VINS = 2048
HEAVIEST_LB = 1_000_000  # for the top class, which has no upper end
# The decoder's terms, by how they start, in the words that people use.
CABS = {"Crew": "crew cab", "Extra": "extended cab", "Regular": "regular cab"}
DRIVES = {"4WD": "4WD", "AWD": "AWD", "FWD": "2WD", "RWD": "2WD", "4x2": "2WD"}
BODIES = {"Convertible": "convertible", "Coupe": "coupe", "Sedan": "sedan", "Hatchback": "hatchback"}
ELECTRIFIED = {"BEV": "electric", "FCEV": "hydrogen", "PHEV": "hybrid", "HEV": "hybrid", "Strong": "hybrid"}
FUELS = {
    "Gasoline": "gasoline",
    "Flexible": "gasoline",
    "Ethanol": "gasoline",
    "Diesel": "diesel",
    "Electric": "electric",
    "Fuel Cell": "hydrogen",
    "Compressed Hydrogen": "hydrogen",
    "Compressed Natural": "natural gas",
    "Liquefied Natural": "natural gas",
    "Liquefied Petroleum": "propane",
}


class DecoderMissing(ImportError):
    """The `vin` extra is not installed."""


@dataclass(frozen=True)
class DecodedVin:
    """Whatever the VIN does not tell is empty."""

    year: int | None
    make: str
    model: str
    trims: tuple[str, ...]  # it is one of these
    cab: str
    drive: str
    doors: str
    body: str
    engine: str  # such as `3.5, 6 cylinder`
    fuel: str
    weights: tuple[Decimal, ...]  # the two ends of its gross weight class, in kg
    is_trailer: bool = False

    @property
    def name(self) -> str:
        if not self.model:
            return ""
        return self.model if self.model.startswith(self.make) else f"{self.make} {self.model}"

    @property
    def description(self) -> str:
        """`Ford F-150 crew cab 4WD diesel`."""
        if self.is_trailer:
            name = self.name or self.make
            return name if "trailer" in name.lower().split() else f"{name} trailer".strip()
        trim = self.trims[0] if len(self.trims) == 1 and self.trims[0] != self.model else ""
        fuel = "" if self.fuel == "gasoline" else self.fuel
        return " ".join(filter(None, [self.name, trim, self.cab, self.drive, fuel])) if self.name else ""


@cache
def _library() -> ModuleType | None:
    """Imported on first use, since its data takes about 100 MB."""
    try:
        import ultravin
    except ImportError:
        return None
    return ultravin


def decode(vin: str) -> DecodedVin:
    """For a VIN that has passed `read_vin`. Raises DecoderMissing."""
    library = _library()
    if library is None:
        raise DecoderMissing
    return _decoded(library, vin)


@lru_cache(KEPT_VINS)
def _decoded(library: ModuleType, vin: str) -> DecodedVin:
    decoded = library.decode(vin)
    told = decoded["attributes"]
    make, doors = told.get("Make", ""), told.get("Doors", "")
    cab = _in_words(told.get("Cab Type", ""), CABS)
    return DecodedVin(
        year=decoded["model_year"] if make else None,
        make=make if len(make) <= 3 else make.title(),
        model=told.get("Model", ""),
        trims=_trims(told, cab),
        cab=cab,
        drive=_in_words(told.get("Drive Type", ""), DRIVES),
        doors=f"{doors} door" if doors.isdigit() and not cab else "",
        body=_in_words(told.get("Body Class", ""), BODIES),
        engine=_engine(told),
        fuel=_fuel(told),
        weights=_weights(told),
        is_trailer=told.get("Vehicle Type", "").lower() == "trailer",
    )


def _in_words(term: str, words: Mapping[str, str]) -> str:
    return next((word for start, word in words.items() if term.startswith(start)), "")


def _trims(told: Mapping[str, str], cab: str) -> tuple[str, ...]:
    """Some makers give the trim as the series, where others put a chassis code or repeat the cab."""
    series = told.get("Series", "")
    listed = told.get("Trim") or ("" if re.search(r"[0-9]", series) else series)
    trims = (trim.strip() for trim in re.split(r"[/,]", listed))
    return tuple(trim for trim in trims if trim and not (cab and re.search(r"cab\b|crew\b", trim, re.IGNORECASE)))


def _engine(told: Mapping[str, str]) -> str:
    litres, cylinders = told.get("Displacement (L)", ""), told.get("Engine Number of Cylinders", "")
    details = [f"{Decimal(litres):.1f}"] if re.fullmatch(r"[0-9]+(\.[0-9]+)?", litres) else []
    if cylinders:
        details.append(f"{cylinders} cylinder")
    return ", ".join(details)


def _fuel(told: Mapping[str, str]) -> str:
    electrified = _in_words(told.get("Electrification Level", ""), ELECTRIFIED)
    first, second = (_in_words(told.get(f"Fuel Type - {rank}", ""), FUELS) for rank in ("Primary", "Secondary"))
    if first == "hydrogen":
        return first
    if first == "electric" and second in ("gasoline", "diesel"):
        return "hybrid"
    return electrified or first


def _weights(told: Mapping[str, str]) -> tuple[Decimal, ...]:
    """From classes such as `Class 2F: 7,001 - 8,000 lb (3,175 - 3,629 kg)`, whose kilograms are rounded."""
    pounds: list[int] = []
    for end in ("From", "To"):
        band = told.get(f"Gross Vehicle Weight Rating {end}", "").partition(":")[2].partition("(")[0]
        pounds += [int(figure.replace(",", "")) for figure in re.findall(r"[0-9][0-9,]*", band)]
        if "or less" in band:
            pounds.append(1)
        if "and above" in band:
            pounds.append(HEAVIEST_LB)
    return tuple(kilograms(Decimal(end(pounds)), "lb") for end in (min, max)) if pounds else ()
