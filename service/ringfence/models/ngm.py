"""Klinkenberg, Fraser and Heesterbeek 2006."""

import math
from collections.abc import Collection

from ringfence.core.ngm import matrix, solver
from ringfence.core.ngm.parameters import Parameters
from ringfence.errors import InputError
from ringfence.models.model import Figures, Model
from ringfence.models.warnings import accuracy, inaccurate, no_effect, undefined
from ringfence_schemas.ngm import NgmResult, NgmScenario

_MATRIX_TYPES = 64


def parameters(s: NgmScenario) -> Parameters:
    unit, shape = s.detection_mean, s.detection_shape
    if shape is not None and shape < 1e-3:
        raise InputError.at("/detection_shape", "must be at least 0.001")
    model = Parameters(
        r0=s.r0_pre,
        coverage=s.tracing_coverage,
        latent=s.latent_period / unit,
        end=math.inf if s.infectious_end is None else s.infectious_end / unit,
        # So narrow a gamma is a fixed time to within the solver's accuracy.
        shape=None if shape is None or shape > 1e9 else shape,
        delay=s.tracing_delay / unit,
        recursive=s.mode == "recursive",
    )
    if model.detection.sf(model.latent) < 1e-12:
        raise InputError.at(
            "/latent_period",
            "practically every case is detected before it, so nobody transmits; shorten it or "
            "raise detection_mean",
        )
    return model


def solve(s: NgmScenario, wanted: Collection[str] | None) -> Figures:
    model = parameters(s)
    found = solver.solve(model, types=_MATRIX_TYPES if s.include_matrix else 1)
    warnings = accuracy("r_effective", found.r, found.error, solver.TOLERANCE)
    figures: dict[str, object] = {"r_effective": found.r, "error_estimate": found.error}

    figures["cluster_r"] = None
    if not model.recursive:
        warnings.append(undefined("cluster_r", "clusters belong to recursive tracing"))
    elif found.cluster_r == math.inf:
        warnings.append(undefined("cluster_r", "traceable clusters grow without bound"))
    elif not found.cluster_error < 1e-3 * max(found.cluster_r, 1.0):
        warnings.append(undefined("cluster_r", "clusters are too close to growing without bound"))
    else:
        figures["cluster_r"] = found.cluster_r

    if wanted is None or "critical_coverage" in wanted:
        figures["critical_coverage"], error = solver.critical_coverage(model)
        warnings += accuracy("R at critical_coverage", 1.0, error, solver.TOLERANCE)
        beyond_control = figures["critical_coverage"] is None
    else:
        # A point of an analysis has this warning's code too, unless it has that already.
        unflagged = figures["cluster_r"] is not None
        beyond_control = unflagged and found.r > 1 and not solver.controllable(model)
    if beyond_control:
        warnings.append(undefined("critical_coverage", "R stays above 1 at full coverage"))
    if s.include_matrix:
        figures["matrix"] = matrix.entries(found.offspring, model.coverage).tolist()
        warnings += inaccurate("matrix", found.offspring_error, solver.TOLERANCE)

    too_late = model.coverage > 0 and found.r > s.r0_pre * (1 - 1e-9) > 0
    return figures, warnings + no_effect(
        (model.coverage == 0, "the times or mode", "tracing_coverage is 0"),
        (too_late, "tracing_coverage", "contacts are reached only after they have transmitted"),
        (
            model.shape is None and 1 <= model.end < math.inf,
            "infectious_end",
            "every case is detected by then",
        ),
        (
            model.shape is None and model.burst,
            "the times a little",
            "with one burst and a fixed detection time, R moves in steps",
        ),
    )


def _cost(s: NgmScenario, outputs: Collection[str]) -> float:
    once = 0.0004 if s.infectious_end == s.latent_period else 0.005
    return once * (8 if "critical_coverage" in outputs else 1)


MODEL = Model(
    name="ngm",
    scale=("r0_pre",),
    title="Next-generation matrix of traceable ancestry",
    citation="Klinkenberg, Fraser and Heesterbeek 2006, PLoS ONE 1:e12",
    assumptions=(
        "Every case is detected, after a gamma or fixed time, and then stops transmitting.",
        "Transmission is at a constant rate between two ages, or comes in one burst.",
        "A traceable link works in both directions, after a fixed delay.",
        "Susceptibles do not run out.",
    ),
    scenario=NgmScenario,
    result=NgmResult,
    example={
        "r0_pre": 1.6,
        "tracing_coverage": 0.6,
        "latent_period": 0.45,
        "infectious_end": 1.3,
        "detection_shape": 3,
        "tracing_delay": 0.1,
        "mode": "recursive",
    },
    solve=solve,
    cost=_cost,
)
