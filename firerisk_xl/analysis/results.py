"""The results as programs see them, in Python and as JSON. A released field never changes."""

from __future__ import annotations

from dataclasses import asdict, dataclass, field
from typing import Any

from firerisk_xl.analysis.study import Study
from firerisk_xl.model.settings import JSON_FORMAT
from firerisk_xl.model.site import Update


@dataclass(frozen=True)
class ExpectedAnnual:
    """The expected loss a year at Base values, in the site's unit of money.

    Attributes:
        property: Damage to buildings, machines and stock.
        interruption: Business interruption, with the margin lost while production stands still.
        hidden: Costs that no insurance covers.
        total: The sum of those three.
        owner: The part of the total that the owner bears.
        insurer: The part of the total that the insurer pays.
        persons: The number of persons a year who are exposed to critical conditions.
    """

    property: float
    interruption: float
    hidden: float
    total: float
    owner: float
    insurer: float
    persons: float


@dataclass(frozen=True)
class TornadoBar:
    """The expected annual loss with one input at each of its ends, and all others at Base.

    Attributes:
        code: The Code of the quantity, or the label of a Link, whose quantities move together.
        label: What the bar is called on the sheets, in the workbook's language.
        at_min: The loss with the input at its Min.
        at_max: The loss with the input at its Max.
        could_be: The first and last place, from 1, that the bar could have, where the sampling
            error of estimated spread leaves its order open. Otherwise None.
    """

    code: str
    label: str
    at_min: float
    at_max: float
    could_be: tuple[int, int] | None = None


@dataclass(frozen=True)
class ProfilePoint:
    """One point of the risk profile, which is the exceedance curve of the loss at Base values.

    Attributes:
        loss: A loss that one fire can cause.
        frequency: How many times a year a fire costs that much or more.
    """

    loss: float
    frequency: float


@dataclass(frozen=True)
class Simulation:
    """The uncertainty of the expected annual loss, by Monte Carlo simulation of the inputs.

    It shows how well the long-run average is known, not how much one year differs from the next.

    Attributes:
        iterations: The number of times that the inputs were drawn.
        mean: The mean over the iterations.
        standard_error: The sampling error of that mean.
        p5: The 5th percentile.
        p50: The median.
        p95: The 95th percentile.
    """

    iterations: int
    mean: float
    standard_error: float
    p5: float
    p50: float
    p95: float


@dataclass(frozen=True)
class Investment:
    """The risk-adjusted net present value of choosing an alternative instead of the baseline.

    Attributes:
        npv: At Base values. Above 0, the alternative pays.
        npv_mean: The mean over the iterations.
        npv_p5: The 5th percentile.
        npv_p95: The 95th percentile.
        robustness: The share of the iterations, from 0 to 1, in which it is above 0.
        benefit_cost_ratio: At Base, the present value of the fall in risk over that of the extra
            costs. None unless those are above 0.
        irr: The internal rate of return at Base, as a share: the discount rate at which `npv`
            would be 0. None where no rate does that, or several do.
    """

    npv: float
    npv_mean: float
    npv_p5: float
    npv_p95: float
    robustness: float
    benefit_cost_ratio: float | None = None
    irr: float | None = None


@dataclass(frozen=True)
class StressResult:
    """One case of the sheet Stress cases.

    Attributes:
        name: The Case.
        expected_loss: The expected loss a year with its changes, and all else at Base.
    """

    name: str
    expected_loss: float


@dataclass(frozen=True)
class CompartmentLoss:
    """The most that a fire starting in one compartment can cost, under one definition.

    Attributes:
        name: As on the sheet Maximum losses, or else EML or MFL.
        compartment: Where the fire starts.
        property: The damage to buildings, machines and stock.
        interruption: Business interruption, with the margin lost while production stands still.
        total: Those two and any hidden costs, before insurance.
    """

    name: str
    compartment: str
    property: float
    interruption: float
    total: float


@dataclass(frozen=True)
class SensitivityTable:
    """One row of the sheet Tables, worked out with all other inputs at Base.

    Attributes:
        name: The Table.
        rows: The values of the input down the side. Of several that step together, the first's.
        columns: The same for the input across the top; empty in a one-way table.
        values: The expected loss a year or the net present value, by row and then by column.
    """

    name: str
    rows: tuple[float, ...]
    columns: tuple[float, ...]
    values: tuple[tuple[float, ...], ...]


@dataclass(frozen=True)
class BadYear:
    """The loss of a whole year that is seldom exceeded, allowing both for chance and for the
    uncertainty of the inputs. The owner's and the insurer's bad years need not be the same years.

    Attributes:
        years: One year in so many has a larger loss.
        total: The loss of all the year's fires.
        owner: The same for what the owner bears.
        insurer: The same for what the insurer pays.
    """

    years: int
    total: float
    owner: float
    insurer: float


@dataclass(frozen=True)
class Recommendation:
    """The choice with the highest mean net present value that the budget and the criteria allow.

    If none meets the criteria, it is the best in money alone.

    Attributes:
        name: That of an alternative, or those of a package's measures joined by " + ".
        measures: The alternatives to carry out; none if the baseline is the best.
        npv_mean: The mean of its risk-adjusted net present value against the baseline.
    """

    name: str
    measures: tuple[str, ...]
    npv_mean: float


@dataclass(frozen=True)
class AlternativeResults:
    """The results for one design of the site.

    The tornado, risk profile, simulation and investment use the loss of the site's Perspective.

    Attributes:
        name: As on the sheet Alternatives, or the site's name if there is no such sheet.
        expected_annual: The expected loss a year, by type of cost and by who pays.
        spread_error: The standard error of the expected total; None where spread is exact.
        tornado: A bar for each uncertain input, the widest first.
        risk_profile: A point for each loss above 0 that a fire can cause, the smallest first.
        simulation: The uncertainty of the expected annual loss.
        investment: None for the baseline, and without a Discount rate and a Horizon.
        stress_cases: In the order of the sheet Stress cases.
        maximum_losses: For each definition, one for each compartment in which fires start.
        bad_years: For once in 10, 20, 50 and so on to 10,000 years.
    """

    name: str
    expected_annual: ExpectedAnnual
    spread_error: float | None
    tornado: tuple[TornadoBar, ...]
    risk_profile: tuple[ProfilePoint, ...]
    simulation: Simulation
    investment: Investment | None
    stress_cases: tuple[StressResult, ...] = ()
    maximum_losses: tuple[CompartmentLoss, ...] = ()
    bad_years: tuple[BadYear, ...] = ()


@dataclass(frozen=True)
class InsuranceProgramme:
    """One row of the sheet Insurance: amounts a year, for the first alternative at Base values.

    Attributes:
        name: As under Programme.
        retained: The expected loss that the owner bears, with all that is uninsured.
        ceded: What the insurer is expected to pay.
        premium: As typed; 0 where it is blank.
    """

    name: str
    retained: float
    ceded: float
    premium: float


@dataclass(frozen=True)
class Results:
    """What `analyse` returns. The fields are the keys of the JSON of `firerisk run`.

    Attributes:
        alternatives: The results of each design, in the order of the sheet Alternatives.
        updates: One for each quantity that observations have changed.
        warnings: Input that is legal but probably not meant, each with its cell.
        tables: In the order of the sheet Tables.
        recommendation: None if no alternative is appraised.
        insurance: In the order of the sheet Insurance.

    >>> import firerisk_xl
    >>> results = firerisk_xl.analyse(firerisk_xl.load("abb.xlsx"), iterations=100)
    >>> first = results.alternatives[0]
    >>> first.name, round(first.expected_annual.total), first.tornado[0].code
    ('As built', 287, 'P2')
    >>> results.to_dict()["alternatives"][0]["simulation"]["iterations"]
    100
    """

    alternatives: tuple[AlternativeResults, ...]
    updates: tuple[Update, ...]
    warnings: tuple[str, ...]
    _study: Study = field(repr=False, compare=False)
    tables: tuple[SensitivityTable, ...] = ()
    recommendation: Recommendation | None = None
    insurance: tuple[InsuranceProgramme, ...] = ()

    def to_dict(self) -> dict[str, Any]:
        """What `firerisk run --json` writes."""
        return {
            "format": JSON_FORMAT,
            "alternatives": [asdict(each, dict_factory=_as_json) for each in self.alternatives],
            "updates": [asdict(update) for update in self.updates],
            "warnings": list(self.warnings),
            "tables": [
                asdict(each, dict_factory=_as_json) | {"values": list(map(list, each.values))}
                for each in self.tables
            ],
            "recommendation": self.recommendation
            and asdict(self.recommendation, dict_factory=_as_json),
            "insurance": [asdict(each) for each in self.insurance],
        }


def _as_json(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    return {
        name: list(value) if isinstance(value, tuple) else value
        for name, value in pairs
        if value or name != "could_be"
    }
