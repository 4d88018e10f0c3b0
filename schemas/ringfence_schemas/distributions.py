"""Distributions: objects tagged by `family`. A bare number is short for `fixed`."""

import math
from itertools import pairwise
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator
from typing_extensions import TypeAliasType

from ringfence_schemas.base import LARGEST, NonNegative, Number, Positive, Tagged, absent

MOST_BINS = 1000
WIDEST = 1000


def _optional(description: str) -> Any:
    return Field(default=None, description=description, exclude_if=absent)


class _Family(Tagged):
    shift: Number = Field(default=0, description="Added to every draw.")

    def lowest(self) -> float:
        """The lower end of the support, before the shift."""
        return 0.0

    def natural(self) -> Self:
        """The same distribution, by its mean and sd where the family has several forms."""
        return self


class _Forms(_Family):
    """A family that can be given by its mean and sd, or by its own parameters."""

    forms: ClassVar[tuple[tuple[str, str], ...]]
    mean: Positive | None = _optional("On the natural scale, before the shift.")
    sd: Positive | None = _optional("On the natural scale.")

    def _moments(self) -> tuple[float, float]:
        """The mean and sd, from the family's own parameters."""
        raise NotImplementedError

    def moments(self) -> tuple[float, float]:
        return (self.mean, self.sd) if self.mean and self.sd else self._moments()

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        forms = (("mean", "sd"), *self.forms)
        given = {name for form in forms for name in form if getattr(self, name) is not None}
        if given not in map(set, forms):
            choices = ", or ".join(" and ".join(form) for form in forms)
            raise ValueError(f"give {choices}; this has {', '.join(sorted(given)) or 'none'}")
        try:
            mean, sd = self.moments()
        except OverflowError:
            mean = sd = math.inf
        if not (mean >= 1 / LARGEST and max(mean, sd) <= LARGEST and sd <= WIDEST * mean):
            raise ValueError(
                f"the mean must lie between 1e-12 and 1e12, and the sd be at most {WIDEST} times "
                f"the mean; these give mean {mean:.4g} and sd {sd:.4g}"
            )
        return self

    def natural(self) -> Self:
        mean, sd = self.moments()
        return type(self)(mean=mean, sd=max(sd, 1 / LARGEST), shift=self.shift)


class Fixed(_Family):
    family: Literal["fixed"] = "fixed"
    mean: Number = Field(description="The one value.")

    def lowest(self) -> float:
        return self.mean


class Exponential(_Family):
    family: Literal["exponential"] = "exponential"
    mean: Positive


class _ShapeScale(_Forms):
    forms = (("shape", "scale"), ("shape", "rate"))
    shape: Positive | None = _optional("With `scale` or `rate`, in place of `mean` and `sd`.")
    scale: Positive | None = _optional("With `shape`.")
    rate: Positive | None = _optional("With `shape`: 1 / scale.")

    def _shape_and_scale(self) -> tuple[float, float]:
        return self.shape or 1.0, self.scale or 1 / (self.rate or 1.0)


class Gamma(_ShapeScale):
    family: Literal["gamma"] = "gamma"

    def _moments(self) -> tuple[float, float]:
        shape, scale = self._shape_and_scale()
        return shape * scale, math.sqrt(shape) * scale


class Weibull(_ShapeScale):
    family: Literal["weibull"] = "weibull"

    def _moments(self) -> tuple[float, float]:
        shape, scale = self._shape_and_scale()
        first, second = math.lgamma(1 + 1 / shape), math.lgamma(1 + 2 / shape)
        mean = scale * math.exp(first)
        return mean, mean * math.sqrt(max(math.expm1(second - 2 * first), 0.0))


class Lognormal(_Forms):
    forms = (("meanlog", "sdlog"),)
    family: Literal["lognormal"] = "lognormal"
    meanlog: Number | None = _optional("With `sdlog`, in place of `mean` and `sd`.")
    sdlog: Positive | None = _optional("With `meanlog`.")

    def _moments(self) -> tuple[float, float]:
        variance = (self.sdlog or 0.0) ** 2
        mean = math.exp((self.meanlog or 0.0) + variance / 2)
        return mean, mean * math.sqrt(math.expm1(variance))


class Beta(_Forms):
    """For uncertain shares."""

    forms = (("alpha", "beta"),)
    family: Literal["beta"] = "beta"
    alpha: Positive | None = _optional("With `beta`, in place of `mean` and `sd`.")
    beta: Positive | None = _optional("With `alpha`.")

    def _moments(self) -> tuple[float, float]:
        total = (self.alpha or 0.0) + (self.beta or 0.0)
        mean = (self.alpha or 0.0) / total
        return mean, math.sqrt(mean * (1 - mean) / (total + 1))

    @model_validator(mode="after")
    def _possible(self) -> Self:
        mean, sd = self.moments()
        if sd * sd >= mean * (1 - mean):
            raise ValueError("a beta needs a mean below 1 and an sd below √(mean × (1 − mean))")
        return self


class Uniform(_Family):
    family: Literal["uniform"] = "uniform"
    lower: Number
    upper: Number

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        if not self.upper - self.lower >= 1 / LARGEST:
            raise ValueError("upper must be above lower; for one value use the family fixed")
        return self

    def lowest(self) -> float:
        return self.lower


class Empirical(_Family):
    """A histogram, uniform within each bin."""

    family: Literal["empirical"] = "empirical"
    edges: list[Number] = Field(min_length=2, max_length=MOST_BINS + 1, description="Rising.")
    weights: list[NonNegative] = Field(
        min_length=1, max_length=MOST_BINS, description="Counts or shares, one for each bin."
    )

    @model_validator(mode="after")
    def _histogram(self) -> Self:
        if len(self.edges) != len(self.weights) + 1:
            raise ValueError("give one more edge than there are weights")
        if any(b - a < 1 / LARGEST for a, b in pairwise(self.edges)):
            raise ValueError("each edge must be above the one before")
        if not any(self.weights):
            raise ValueError("give at least one weight above 0")
        return self

    def lowest(self) -> float:
        return next(edge for edge, weight in zip(self.edges, self.weights, strict=False) if weight)


class _Unbounded(_Family):
    def lowest(self) -> float:
        return -math.inf


class Normal(_Unbounded):
    family: Literal["normal"] = "normal"
    mean: Number
    sd: Positive


class SkewNormal(_Unbounded):
    family: Literal["skew_normal"] = "skew_normal"
    location: Number
    scale: Positive
    shape: Number = Field(description="0 is a normal; above 0 it leans to the right.")


class SplitNormal(_Unbounded):
    """For uncertain parameters: a published estimate with its 95% interval."""

    family: Literal["split_normal"] = "split_normal"
    central: Number = Field(description="The median.")
    lower: Number = Field(description="The 2.5% point.")
    upper: Number = Field(description="The 97.5% point.")

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        if not self.lower < self.central < self.upper:
            raise ValueError("give lower < central < upper")
        return self


def _expand(value: Any) -> Any:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return {"family": "fixed", "mean": value}
    return value


Distribution = TypeAliasType(
    "Distribution",
    Annotated[
        Fixed
        | Exponential
        | Gamma
        | Lognormal
        | Weibull
        | Uniform
        | Empirical
        | Normal
        | SkewNormal
        | Beta
        | SplitNormal,
        Field(discriminator="family"),
        BeforeValidator(_expand),
    ],
)


def _time(value: Distribution) -> Distribution:
    if isinstance(value, Beta | SplitNormal):
        raise ValueError(
            f"{value.family} is for uncertain parameters; a time takes gamma, weibull and the like"
        )
    return value


def _never_negative(reason: str) -> AfterValidator:
    def check(value: Distribution) -> Distribution:
        if _time(value).lowest() + value.shift < 0:
            raise ValueError(
                f"this {value.family} distribution takes negative values, and {reason}; use one "
                "that starts at 0 or later, such as gamma, lognormal or weibull"
            )
        return value

    return AfterValidator(check)


class NeverNegative:
    """Marks a distribution whose values are 0 or more."""


Offset = Annotated[Distribution, AfterValidator(_time)]
Duration = Annotated[Distribution, _never_negative("a duration cannot"), NeverNegative]
GenerationTime = Annotated[
    Distribution,
    _never_negative("while serial intervals can be negative, generation times cannot"),
    NeverNegative,
]


def no_delay() -> Fixed:
    return Fixed(mean=0)
