"""The general model: any disease, any programme."""

import math
from collections.abc import Collection
from typing import Any

from ringfence.core.general import solver
from ringfence.core.general.programme import Programme
from ringfence.core.general.tails import CUT
from ringfence.core.tree.world import Setting
from ringfence.errors import InputError
from ringfence.models import disease
from ringfence.models.distributions import delay, distribution, resolved
from ringfence.models.model import Figures, Model
from ringfence.models.warnings import Doubt, accuracy, no_effect, not_growing, raised, undefined
from ringfence_schemas.base import ResultWarning
from ringfence_schemas.distributions import no_delay
from ringfence_schemas.general import GeneralResult, GeneralScenario

FATES = "isolated_fraction", "traced_fraction", "missed_fraction"
_CHEAP = {"r0", "r_isolation", "r_effective", "error_estimate"}


def resolve(s: GeneralScenario) -> tuple[GeneralScenario, list[ResultWarning]]:
    figures, warnings = disease.resolve(s.disease)

    def with_delay(part: Any, pointer: str, **more: Any) -> Any:
        shown = resolved(part.delay or no_delay(), f"{pointer}/delay", warnings)
        return part.model_copy(update={"delay": shown, **more})

    if s.tracing.settings:
        places = [with_delay(p, f"/tracing/settings/{i}") for i, p in enumerate(s.tracing.settings)]
        tracing = s.tracing.model_copy(update={"settings": places})
    else:
        tracing = with_delay(s.tracing, "/tracing", coverage=s.tracing.coverage or 0.0)
    filled = {"disease": figures, "testing": with_delay(s.testing, "/testing"), "tracing": tracing}
    return s.model_copy(update=filled), warnings


def _inherited(request: dict[str, Any], path: str) -> Any:
    group, _, name = path.partition(".")
    return disease.inherited(request.get(group) or {}, name) if group == "disease" else None


def _displaced_by(path: str) -> list[str]:
    group, name, *_ = *path.split("."), ""
    return [f"disease.{n}" for n in disease.displaced_by(name)] if group == "disease" else []


def programme(s: GeneralScenario) -> Programme:
    """The core's view of a resolved scenario."""
    figures, tracing = s.disease, s.tracing
    timing = figures.generation_time or figures.onset_to_transmission
    assert timing and figures.incubation_period and figures.r0 is not None
    places = [(p.share, p.coverage, p.delay) for p in tracing.settings or ()]
    places = places or [(1.0, tracing.coverage or 0.0, tracing.delay or no_delay())]
    total = sum(share for share, _, _ in places)
    m = Programme(
        r0=figures.r0,
        incubation=delay(figures.incubation_period),
        transmission=distribution(timing),
        from_onset=figures.generation_time is None,
        dispersion=figures.dispersion,
        asymptomatic=figures.asymptomatic_fraction or 0.0,
        asymptomatic_infectiousness=figures.asymptomatic_infectiousness,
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
    growth = found.growth_rate or 0.0
    figures = {
        "r0": m.r0,
        "r_isolation": found.r_isolation,
        "r_effective": found.r,
        "error_estimate": found.error,
        "r_by_generation": found.by_generation,
        "growth_rate": found.growth_rate,
        "doubling_time": math.log(2) / growth if found.r > 1 and growth > 0 else None,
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
        if value is None and (complete or (found.r == 0 and names.startswith("growth"))):
            warnings.append(undefined(names, reason))
    tail = Doubt(
        found.long_tail,
        "long_tail",
        "growth_rate rests on rare, very late infections, so take it as rough; R is not affected. "
        f"Where they leave no steady decline, the latest 1 in {1 / CUT:,.0f} are set aside.",
    )
    return figures, warnings + raised([not_growing(found.r), tail]) + _idle(m, found)


def _cost(s: GeneralScenario, outputs: Collection[str]) -> float:
    # Presets count at the lower rate, so that what fitted a direct answer in 0.1.0 still does.
    once = 0.008 if s.disease.onset_to_transmission or s.disease.serial_interval else 0.004
    return once * (1 if _CHEAP.issuperset(outputs) else 2.5)


def _resolve_cost(s: GeneralScenario, varied: Collection[str]) -> float:
    """A timing is derived from a serial interval afresh whenever one of its sources changes."""
    names = {path.split(".")[1] for path in varied if path.startswith("disease.")}
    sources = {"serial_interval", "presymptomatic_fraction"}
    if s.disease.serial_interval or s.disease.presymptomatic_fraction is not None:
        sources |= {"incubation_period", "preset"}
    return 0.03 if names & sources else 0.0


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
    resolve_cost=_resolve_cost,
    inherited=_inherited,
    defaults=lambda s: s.model_dump(exclude={"disease"}),
    displaced_by=_displaced_by,
)
