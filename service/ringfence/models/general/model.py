"""The general model's entry in the registry."""

import re
from collections.abc import Collection, Sequence
from typing import Any

from ringfence.models import disease
from ringfence.models.general.figures import FATES, GROWTH, WORK, solve
from ringfence.models.general.scenario import resolve
from ringfence.models.model import Model
from ringfence_schemas.general import ContactSetting, GeneralResult, GeneralScenario, Tracing

_CHEAP = {"r0", "r_isolation", "r_effective", "error_estimate", "cases_per_introduction"}
# Seconds to find R by courses, for each kind of case; `make bench` checks it.
_COURSES = 0.01
_PROGRAMME = re.compile(
    r"lookback|follow_up|\.app\.|contacts|screening|self_|^isolation_days|prices"
)


def _inherited(request: dict[str, Any], path: str) -> Any:
    group, _, name = path.partition(".")
    return disease.inherited(request.get(group) or {}, name) if group == "disease" else None


def _displaced_by(path: str) -> list[str]:
    group, name, *_ = *path.split("."), ""
    return [f"disease.{n}" for n in disease.displaced_by(name)] if group == "disease" else []


def _cost(s: GeneralScenario, outputs: Collection[str]) -> float:
    # Presets count at the lower rate, so that what fitted a direct answer in 0.1.0 still does.
    once = 0.008 if s.disease.onset_to_transmission or s.disease.serial_interval else 0.004
    plain = once * (1 if _CHEAP.issuperset(outputs) else 2.5)
    tracing, follow_up = s.tracing, s.tracing.follow_up
    rules = (
        follow_up,
        tracing.app,
        s.screening,
        s.self_isolation,
        tracing.lookback,
        s.isolation_days,
    )
    places: Sequence[ContactSetting | Tracing] = tracing.settings or [tracing]
    counted = sum(bool(p.contacts_per_day or p.regular_contacts) for p in places)
    is_plain = all(rule is None for rule in rules) and tracing.mode != "confirmed"
    if is_plain and not (counted or s.prices):
        return plain
    # Solving by courses takes a pass for each kind of case, which is longer for each test.
    kinds = (2 + bool(s.self_isolation)) * (1 + bool(tracing.app))
    one = _COURSES * kinds * (1 + len((follow_up and follow_up.test_days) or ()) / 5)
    if any(
        time and time.family == "fixed"
        for time in (s.disease.generation_time, s.disease.onset_to_transmission)
    ):
        # A discrete grid has to be much finer.
        one *= 4
    groups = GROWTH, FATES, (*WORK, "cost_per_case"), ("cost_per_introduction",)
    passes = sum(not set(names).isdisjoint(outputs) for names in groups) * (0.7 + counted / 10)
    return plain + one * (passes + (not is_plain))


def _usual_outputs(paths: Collection[str]) -> list[str]:
    """A batch without the fields that they depend on does without the later outputs."""
    later = {"self_isolated_fraction", *WORK, "cost_per_case", "cost_per_introduction"}
    later.add("cases_per_introduction")
    if any(_PROGRAMME.search(path) for path in paths):
        return MODEL.outputs
    return [name for name in MODEL.outputs if name not in later]


def _resolve_cost(s: GeneralScenario, varied: Collection[str]) -> float:
    """A timing is derived from a serial interval afresh whenever one of its sources changes."""
    names = {path.split(".")[1] for path in varied if path.startswith("disease.")}
    sources = {"serial_interval", "presymptomatic_fraction"}
    if s.disease.serial_interval or s.disease.presymptomatic_fraction is not None:
        sources |= {"incubation_period", "preset"}
    return 0.03 if names & sources else 0.0


MODEL = Model(
    name="general",
    scale=("disease.r0",),
    title="Any disease and programme, solved exactly",
    citation="This project's own. It joins Klinkenberg et al. 2006, Müller and Koopmann 2016 and "
    "the superspreading of Kojaku et al. 2021",
    assumptions=(
        "Cases infect independently, at a gamma-distributed individual rate.",
        "Diagnosis follows onset, isolates the case and starts tracing.",
        "Tracing follows the links of transmission; uninfected contacts count as work only.",
        "Susceptibles do not run out, and tracing has no limit on capacity, except in outbreaks.",
    ),
    scenario=GeneralScenario,
    result=GeneralResult,
    example={
        "disease": {"preset": "sars"},
        "testing": {"coverage": 0.8, "delay": {"family": "gamma", "mean": 2, "sd": 1}},
        "tracing": {"coverage": 0.7, "delay": {"family": "fixed", "mean": 1}, "direction": "both"},
    },
    resolve=resolve,
    solve=solve,
    cost=_cost,
    resolve_cost=_resolve_cost,
    inherited=_inherited,
    defaults=lambda s: s.model_dump(exclude={"disease"}),
    displaced_by=_displaced_by,
    usual_outputs=_usual_outputs,
)
