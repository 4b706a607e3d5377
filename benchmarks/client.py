"""A broker's requests, sent over one kept-alive connection as a browser sends them."""

import random
import time
from http.client import HTTPConnection
from urllib.parse import urlencode, urlsplit

TRADES = ["plumber", "electrician", "florist", "landscaping", "roofer", "courier", "bakery", "carpentr", "welder"]
VEHICLES = ["2021 F-150 Lariat SuperCrew 4WD", "chevy express", "2019 transit", "tacoma 2022", "fusoin", "jeep"]
RULES = ["sef 20", "short rate cancellation", "minor convictions", "deductable", "binding authority", "yellowknife"]


class Client:
    def __init__(self, url: str, session: str = "") -> None:
        self.connection = HTTPConnection(urlsplit(url).netloc, timeout=120)
        self.headers = {"HX-Request": "true"} | ({"Cookie": f"sessionid={session}"} if session else {})

    def milliseconds(self, path: str) -> float:
        """How long the answer takes. Raises OSError on any status but 200."""
        started = time.perf_counter()
        try:
            self._send(path)
        except ConnectionError:  # the server closed an idle connection; a browser opens another
            self.connection.close()
            self._send(path)
        return (time.perf_counter() - started) * 1000

    def _send(self, path: str) -> None:
        self.connection.request("GET", path, headers=self.headers)
        response = self.connection.getresponse()
        response.read()
        if response.status != 200:
            raise OSError(f"{path} answered {response.status}")


class Broker:
    """Makes up the addresses that a broker's typing asks for."""

    def __init__(self, manual: str, seed: int = 0) -> None:
        self.root, self.pick = f"/manuals/{manual}/", random.Random(seed).choice

    def search(self) -> str:
        return "/search/?" + urlencode({"q": self.pick(TRADES + VEHICLES + RULES)})

    def class_lookup(self) -> str:
        return f"{self.root}classes/?" + urlencode({"q": self.pick(TRADES)})

    def rate_group_lookup(self) -> str:
        return f"{self.root}rate-groups/?" + urlencode({"q": self.pick(VEHICLES)})

    def type_ahead(self) -> str:
        return f"{self.root}calculators/commercial/suggest/vehicle/?" + urlencode({"vehicle": self.pick(VEHICLES)})

    def calculator_update(self) -> str:
        risk = {
            "use": "Plumber / Indoor Sprinkler System Installation",
            "vehicle": "FORD F150 LARIAT SUPERCREW 4WD",
            "model_year": self.pick(range(2018, 2026)),
            "driving_record": self.pick(range(7)),
            "liability_limit": self.pick([200000, 500000, 1000000]),
            "collision_deductible": self.pick([250, 500, 1000]),
            "comprehensive_deductible": self.pick([100, 250, 500]),
        }
        return f"{self.root}calculators/commercial/?" + urlencode(risk)
