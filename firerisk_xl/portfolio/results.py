"""What `firerisk portfolio --json` writes. A released key never changes."""

from __future__ import annotations

from dataclasses import asdict
from typing import Any

from firerisk_xl.analysis.simulation import Sample
from firerisk_xl.model.settings import JSON_FORMAT
from firerisk_xl.portfolio.gather import Portfolio
from firerisk_xl.portfolio.investments import Advice


def as_dict(portfolio: Portfolio) -> dict[str, Any]:
    profile, kind = portfolio.profile, portfolio.settings.perspective
    alternatives = [pair for pair in portfolio.options() if len(pair[1].measures) == 1]
    return {
        "format": JSON_FORMAT,
        "unit": portfolio.settings.unit,
        "perspective": portfolio.settings.perspective,
        "sites": [
            {
                "name": member.settings.name,
                "file": str(member.file),
                "alternative": member.alternative,
                "expected_annual": member.expected,
                "simulation": asdict(member.simulation),
                "recommendation": _recommendation(member.advice) if member.advice else None,
            }
            for member in sorted(portfolio.members, key=lambda each: -each.expected[kind])
        ],
        "total": {
            "expected_annual": portfolio.expected,
            "simulation": _percentiles(portfolio.independent),
            "simulation_in_step": _percentiles(portfolio.in_step),
            "risk_profile": [
                {"loss": loss, "frequency": frequency}
                for loss, frequency in zip(
                    profile.losses.tolist(), profile.frequencies.tolist(), strict=True
                )
            ],
        },
        "investments": [
            {"site": member.settings.name, "file": str(member.file), **asdict(investment)}
            for member, investment in sorted(alternatives, key=lambda pair: -pair[1].npv)
        ],
        "left_out": [
            {"file": str(each.file), "causes": list(map(str, each.causes))}
            for each in portfolio.left_out
        ],
        "warnings": [f"{file}: {text}" for file, text in portfolio.warnings()],
    }


def _recommendation(advice: Advice) -> dict[str, Any]:
    figures = asdict(advice.recommended)
    return {"name": figures.pop("alternative"), **figures}


def _percentiles(sample: Sample) -> dict[str, float]:
    return {"mean": sample.mean, **{f"p{p}": sample.percentile(p) for p in (5, 50, 95)}}
