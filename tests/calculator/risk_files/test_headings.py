"""Model-labelled headings, as brokers’ own schedules spell them."""

import pytest

from calculator.plans.compiled import plan_of
from calculator.risk_files import read_risks

PLANS = {"commercial": "intact-north", "taxi": "fa-nl-taxi", "private-passenger": "echelon-qc"}
MEANT = {
    "commercial": {
        "heavy": "Heavy truck?|Heavy (Y/N)|Light or heavy|Over 4,500 kg",
        "gross_weight": "GVW|GVWR (kg)|Gross weight|Weight|Poids",
        "accidents": "At fault|At-fault claims|Claims|# of claims|Losses|AF|Accidents (3 yrs)|Number of accidents"
        "|Accidents no.|Any accidents?|Sinistres",
        "not_at_fault_losses": "Not at fault|Not at fault claims",
        "minor_convictions": "Convictions|Tickets|Minor|Speeding tickets|Violations",
        "major_convictions": "Majors|Major tickets",
        "serious_convictions": "DUI|Criminal convictions",
        "use": "Usage|Vehicle use|Occupation|Business|Used for|Utilisation",
        "vehicle": "Make|Marque|Vehicle description",
        "model_year": "Year|Yr|Veh. year|Année|MY",
        "list_price": "MSRP|Cost new|LPN|Price|Purchase price|Prix neuf",
        "actual_cash_value": "ACV|Cash value|Value|Stated value",
        "liability_limit": "Liability|Limit|TPL|PL/PD|PLPD|Third party|Liab|Responsabilité civile",
        "collision_deductible": "colision_deductible|Collision|Coll ded|Coll.|Deductible|Franchise collision",
        "comprehensive_deductible": "Comp|Comp ded|OTC",
        "specified_perils_deductible": "SP|SP ded|Spec perils|Fire & theft|Named perils",
        "all_perils_deductible": "AP|All perils",
        "driving_record": "DR|D.R.|Record|Star rating|drivng_record|Dossier de conduite",
        "rating_class": "Cls|lass|Class code|Rate class|Class no|Classe",
        "rate_group": "RG|R/G|VRG|Rating group|Group",
        "effective_date": "Start date|Eff date|Inception|Date|Date d'effet",
        "term_months": "Term|Policy term|Duration",
        "renewal": "New or renewal|New business",
        "sef20_limit": "SEF 20|Loss of use|OPCF 20",
        "sef44": "sef45|Family protection|END 44|44",
        "sef43r": "43R|Waiver of depreciation",
        "trailer": "Trailer type|Remorque|Semi",
        "electric": "EV|Electric truck",
        "operator_age": "Driver age|Age|Date of birth",
        "years_licensed": "Yrs licensed",
        "licensed_since": "Date licensed|Experience",
        "radius_km": "Radius|Radius of operation",
        "us_exposure": "USA|US use|Cross-border",
    },
    "taxi": {
        "owner_driven": "Owner operator|Owner-operated?",
        "seats": "Seating capacity|No. of seats|Pax",
        "road_hazard_limit": "Liability|Road hazard|TPL",
        "passenger_bi_limit": "Passenger BI|Bodily injury",
        "passenger_pd_limit": "Passenger PD",
        "accidents": "At fault|At-fault accidents|Claims",
        "fleet": "Fleet rated",
    },
    "private-passenger": {
        "sex": "Gender|Sexe",
        "married": "Marital status",
        "age": "Driver age|DOB",
        "drivers": "Number of drivers",
        "annual_km": "Annual mileage",
        "accidents": "At fault",
    },
}
OWN = (
    "Unit|Unit #|unit_number|VIN|Licence plate|Plate expiry|Driver|Driver name|Notes|Vehicle no|Vehicle ID|Client"
    "|Current premium|Own year|id|Policy number|Serial number|Serial|Location|Comments|Description|Fleet no.|Truck #"
    "|Trailer no|Trailer VIN|Taxi #|Cab no.|Driver's licence number|Licence #|Claim no.|Purchase date|Date added"
    "|Expiry date|Cost centre|Department|Depot|Division|Lienholder|Loss payee|Lessor|Odometer|Body type|Fuel type"
    "|Colour|Postal code|GL code|City|Phone|Email|Contact|Asset tag|Stock #|Named insured|Assigned to|Account"
    "|Veh #|Reg. no|Customer code|Business name|Service date|Equipment no"
    "|No d'unité|Plaque|Nom du conducteur|Remarques|Numéro de série|Couleur"
    "|Auto #|License Plate #|Driver's name|Driver's licence|Driver 1|Principal driver|Main driver|Registered owner"
    "|Garage|Garaging address|Home base|Province|Territory|Broker's notes|Other|Additional info|Last name|Company"
    "|Annual premium|Last year's premium|Prior insurer|Odometer (km)|Last 6 of VIN|Prime actuelle|Assureur actuel"
)


def sorted_out(content, plan, titles, present="renewal"):
    """The input that each heading is taken for, or None for the broker's own."""
    compiled, taken = plan_of(content(PLANS[plan]), plan), {}
    for title in titles.split("|"):
        risks = read_risks(f"{title}\t{present}\n1".encode(), [compiled], name="fleet.tsv")
        meaning = risks.meanings[0]
        taken[title] = None if title in risks.own else meaning.name
    return taken


@pytest.mark.parametrize("plan", PLANS)
def test_a_heading_that_means_an_input_is_never_the_brokers_own(content, plan):
    wrong = {}
    for name, titles in MEANT[plan].items():
        taken = sorted_out(content, plan, titles, "major_convictions" if name == "renewal" else "renewal")
        wrong |= {title: other for title, other in taken.items() if other != name}
    assert wrong == {}


@pytest.mark.parametrize("plan", PLANS)
def test_a_brokers_own_heading_passes_through(content, plan):
    assert {title: name for title, name in sorted_out(content, plan, OWN).items() if name} == {}


def test_a_heading_is_the_brokers_own_when_its_input_has_a_column(content):
    assert sorted_out(content, "commercial", "GVW|Make|MSRP", "heavy\tvehicle\tlist_price") == dict.fromkeys(
        ["GVW", "Make", "MSRP"]
    )


def test_a_slip_counts_beside_the_right_column(content):
    assert sorted_out(content, "commercial", "drivng_record", "driving_record") == {"drivng_record": "driving_record"}
