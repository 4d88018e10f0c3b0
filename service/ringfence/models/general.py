"""The general model: any disease, any programme."""

import math
from collections.abc import Collection
from typing import Any

from ringfence.core.general import solver
from ringfence.core.general.programme import Programme
from ringfence.core.tree.world import Setting
from ringfence.errors import InputError
from ringfence.models.diseases import ASSUMED, PRESETS
from ringfence.models.distributions import delay, distribution
from ringfence.models.model import Figures, Model
from ringfence.models.warnings import accuracy, doubling_time, no_effect, undefined, warning
from ringfence_schemas.base import ResultWarning
from ringfence_schemas.distributions import no_delay
from ringfence_schemas.general import Disease, GeneralResult, GeneralScenario

FATES = "isolated_fraction", "traced_fraction", "missed_fraction"
_CHEAP = {"r0", "r_isolation", "r_effective", "error_estimate"}


def _resolve_disease(given: Disease) -> tuple[Disease, list[ResultWarning]]:
    figures = {name: value for name, value in given if value is not None}
    warnings = []
    if name := figures.pop("preset", None):
        preset = PRESETS[name]
        # Null is a value of its own for dispersion alone.
        overruled = {"dispersion"} & given.model_fields_set
        if given.onset_to_transmission:
            overruled.add("generation_time")
        figures = {
            n: v for n, v in preset.disease if v is not None and n not in overruled
        } | figures
        warnings = [
            warning("preset_incomplete", f"The preset {name} has no {n}; {ASSUMED[n]} is assumed.")
            for n in preset.missing
            if n not in figures and n not in overruled
        ]
    figures = {n: v.natural() if hasattr(v, "natural") else v for n, v in figures.items()}
    return Disease(**{"asymptomatic_fraction": 0.0} | figures), warnings


def resolve(s: GeneralScenario) -> tuple[GeneralScenario, list[ResultWarning]]:
    disease, warnings = _resolve_disease(s.disease)
    tracing: dict[str, Any] = {
        "coverage": s.tracing.coverage or 0.0,
        "delay": (s.tracing.delay or no_delay()).natural(),
    }
    if s.tracing.settings:
        places = [p.model_copy(update={"delay": p.delay.natural()}) for p in s.tracing.settings]
        tracing = {"settings": places}
    filled = {
        "disease": disease,
        "testing": s.testing.model_copy(update={"delay": s.testing.delay.natural()}),
        "tracing": s.tracing.model_copy(update=tracing),
    }
    return s.model_copy(update=filled), warnings


def _inherited(document: dict[str, Any]) -> dict[str, Any]:
    preset = PRESETS.get(document.get("disease", {}).get("preset"))
    return {"disease": preset.disease.model_dump(exclude_none=True)} if preset else {}


def programme(s: GeneralScenario) -> Programme:
    """The core's view of a resolved scenario."""
    disease, tracing = s.disease, s.tracing
    timing = disease.generation_time or disease.onset_to_transmission
    assert timing and disease.incubation_period and disease.r0 is not None
    places = [(p.share, p.coverage, p.delay) for p in tracing.settings or ()]
    places = places or [(1.0, tracing.coverage or 0.0, tracing.delay or no_delay())]
    total = sum(share for share, _, _ in places)
    m = Programme(
        r0=disease.r0,
        incubation=delay(disease.incubation_period),
        transmission=distribution(timing),
        from_onset=disease.generation_time is None,
        dispersion=disease.dispersion,
        asymptomatic=disease.asymptomatic_fraction or 0.0,
        asymptomatic_infectiousness=disease.asymptomatic_infectiousness,
        testing_coverage=s.testing.coverage,
        asymptomatic_coverage=s.testing.asymptomatic_coverage,
        testing_delay=delay(s.testing.delay),
        settings=tuple(Setting(w * p / total, delay(d)) for w, p, d in places if w * p > 0),
        forward=tracing.direction != "backward",
        backward=tracing.direction != "forward",
        recursive=tracing.mode == "recursive",
        monitor=tracing.action == "monitor",
        window=math.inf if tracing.window is None else tracing.window,
        effectiveness=s.isolation_effectiveness,
    )
    if m.asymptomatic == 1 and m.asymptomatic_infectiousness < 1e-100:
        raise InputError.at(
            "/disease/asymptomatic_infectiousness",
            "must be above 0 when every case is asymptomatic",
        )
    field = "/disease/onset_to_transmission" if m.from_onset else "/disease/generation_time"
    if m.from_onset and m.transmission.at_least(-m.incubation.quantile(1e-6)) < 1e-9:
        raise InputError.at(
            field,
            "lies wholly before infection for the shortest incubation periods; move it later, or "
            "give incubation_period a shift",
        )
    if not m.typical_generation_time > 1e-12:
        raise InputError.at(field, "must leave some time between infection and transmission")
    return m


def _idle(m: Programme, found: solver.Solution) -> list[ResultWarning]:
    asymptomatic_set = m.asymptomatic_infectiousness != 1 or m.asymptomatic_coverage > 0
    acts = m.traces and m.effectiveness > 0
    return no_effect(
        (not m.diagnoses, "the delays or the tracing fields", "nobody is diagnosed"),
        (m.diagnoses and not m.traces and m.r0 > 0, "the other tracing fields", "nobody is traced"),
        (m.effectiveness == 0, "testing or tracing", "isolation_effectiveness is 0"),
        (m.asymptomatic == 0 and asymptomatic_set, "the asymptomatic fields", "all have symptoms"),
        (m.asymptomatic == 1, "testing.coverage", "nobody has symptoms"),
        (
            m.dispersion and not (m.backward and m.traces),
            "disease.dispersion",
            "it matters to backward tracing and to whole outbreaks only",
        ),
        (
            acts and found.r_isolation - found.r < 1e-6,
            "the tracing fields",
            "contacts are removed no sooner than they stop transmitting anyway",
        ),
    )


def solve(s: GeneralScenario, wanted: Collection[str] | None) -> Figures:
    m = programme(s)
    complete = wanted is None or not _CHEAP.issuperset(wanted)
    found = solver.solve(m, complete=complete)
    warnings = accuracy("r_effective", found.r, found.error, solver.TOLERANCE)
    doubling, not_growing = doubling_time(found.growth_rate)
    figures = {
        "r0": m.r0,
        "r_isolation": found.r_isolation,
        "r_effective": found.r,
        "error_estimate": found.error,
        "r_by_generation": found.by_generation,
        "growth_rate": found.growth_rate,
        "doubling_time": doubling,
        "presymptomatic_fraction": found.before_onset,
        **dict(zip(FATES, found.fates or [None] * 3, strict=True)),
    }
    unsettled = "it depends on rare, very late events that the solver could not pin down"
    reason = unsettled if found.r > 1e-9 else "transmission ends"
    for names, value in (
        ("growth_rate or doubling_time", found.growth_rate),
        ("presymptomatic_fraction", found.before_onset),
        (", ".join(FATES), found.fates),
    ):
        if complete and value is None:
            warnings.append(undefined(names, reason))
    return figures, warnings + not_growing + _idle(m, found)


def _cost(s: GeneralScenario, outputs: Collection[str]) -> float:
    return (0.008 if s.disease.onset_to_transmission else 0.004) * (
        1 if _CHEAP.issuperset(outputs) else 2.5
    )


MODEL = Model(
    name="general",
    title="Any disease and programme, solved exactly",
    citation="This project's own. It joins Klinkenberg et al. 2006, Müller and Koopmann 2016 and "
    "the superspreading of Kojaku et al. 2021",
    assumptions=(
        "Cases infect independently, at a gamma-distributed individual rate.",
        "Diagnosis follows onset, isolates the case and starts tracing.",
        "Tracing follows the links of transmission; uninfected contacts are not modelled.",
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
    inherited=_inherited,
)
