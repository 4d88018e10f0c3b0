"""R from the curve, against closed forms and against plain sums over every path."""

import numpy as np
import pytest
from scipy import stats

from ringfence.core.fitting import changes, curve, outlook
from ringfence.core.fitting.curve import LOG_R, Curve, Onsets, SerialInterval

INTERVAL = SerialInterval(8, 3)


def fitted(local, listed=None, interval=INTERVAL, **options):
    local = np.asarray(local, float)
    listed = np.ones(len(local)) if listed is None else listed
    return Curve(Onsets(local, 0 * local, listed, **options), interval)


def last_r(found, levels=0.5):
    return np.exp(curve.log_quantiles(found.in_hindsight()[-1], levels))


@pytest.mark.parametrize("interval", [INTERVAL, SerialInterval(2.6, 1.5), SerialInterval(15, 9)])
def test_the_weights_keep_the_mean_of_the_serial_interval(interval):
    days = np.arange(1, len(interval.weights) + 1)
    assert interval.weights @ days == pytest.approx(interval.mean, rel=2e-3)


@pytest.mark.parametrize("growth", [-0.05, 0, 0.04])
def test_steady_growth_gives_the_r_of_euler_and_lotka(growth):
    days = np.arange(100)
    # A day, and then a gamma of mean 7 and sd 3.
    expected = np.exp(growth) * (1 + growth * 9 / 7) ** (49 / 9)
    assert last_r(fitted(300 * np.exp(growth * (days - 80)))) == pytest.approx(expected, rel=0.03)


def test_late_reports_are_allowed_for():
    onsets, listed = (
        200 * np.exp(0.03 * np.arange(-80, 0)),
        stats.gamma(4).cdf(np.arange(80, 0, -1)),
    )
    allowed = fitted(onsets * listed, listed)
    assert last_r(allowed) == pytest.approx(last_r(fitted(onsets)), rel=0.03)
    assert allowed.expected == pytest.approx(onsets, rel=0.04)
    assert last_r(fitted(onsets * listed)) < 0.8


def test_two_days_match_a_sum_over_both_days_cells():
    found = fitted([20, 0, 9, 14], interval=SerialInterval(2.5, 1))
    weights, r = found.weights, np.exp(LOG_R)
    pressures = 20 * weights[1], 20 * weights[2] + 9 * weights[0]
    joint = np.zeros((len(LOG_R), len(LOG_R)))
    for moves in curve._moves(1 / 2.5):
        for c, phi in zip(curve.CLUSTERING, curve.NOISE, strict=True):
            means = [r * pressure + 0.02 / 2.5 for pressure in pressures]
            first, second = (
                stats.nbinom.pmf(count, mean / (c + phi * mean), 1 / (1 + c + phi * mean))
                for count, mean in zip((9, 14), means, strict=True)
            )
            before = stats.norm.pdf(LOG_R, 0.3, 1) @ moves @ moves
            joint += (before * first)[:, None] * moves * second
    expected = [joint.sum(axis=1) / joint.sum(), joint.sum(axis=0) / joint.sum()]
    assert found.in_hindsight()[2:] == pytest.approx(np.array(expected), abs=1e-9)


def test_a_day_of_wandering_has_its_variance_though_it_is_far_below_one_cell():
    middle, chance = len(LOG_R) // 2, -np.expm1(-0.01)
    variances = curve._moves(0.1)[:, middle] @ (LOG_R - LOG_R[middle]) ** 2
    assert variances == pytest.approx((1 - chance) * 0.1 * curve.WANDERING**2 + chance * 0.64, 1e-3)


def test_a_last_day_that_was_chosen_for_its_case_counts_for_less():
    onsets = [3, 0, 1, 0, 0, 2, 1, 2, 0, 1, *[0] * 9, 1]
    assert last_r(fitted(onsets, ends_on_a_case=True)) < 0.8 * last_r(fitted(onsets))


def test_the_start_keeps_its_own_r():
    onsets = [10.0]
    for day in range(1, 90):
        earlier = onsets[::-1][: len(INTERVAL.weights)]
        onsets.append((3 if day < 40 else 0.5) * (earlier @ INTERVAL.weights[: len(earlier)]))
    found = fitted(onsets)
    assert np.median(found.early_r(35, 500, np.random.default_rng(1))) == pytest.approx(3, rel=0.05)
    assert last_r(found) == pytest.approx(0.5, rel=0.05)


def test_a_flat_curve_has_a_flat_outlook_that_widens():
    rng = np.random.default_rng(1)
    weeks = outlook.weekly_onsets(fitted(np.full(90, 100)), 0, rng)
    assert weeks[:, 11] == pytest.approx(700, rel=0.06)
    assert np.all(np.diff(weeks[:, -2] - weeks[:, 1]) > 0)


def test_a_change_of_delay_is_found_and_a_cut_off_is_not_taken_for_one():
    rng, onsets = np.random.default_rng(1), np.repeat(np.arange(60.0), 10)

    def change(means):
        days = np.where(rng.random(600) < 0.7, np.floor(rng.gamma(4, means / 4, 600)), np.inf)
        scores = changes.waiting_scores(np.minimum(days, 59 - onsets), days <= 59 - onsets)
        return changes.clearest_change(onsets, scores, 3.6)

    assert change(np.where(onsets < 40, 6, 2)) == pytest.approx(40, abs=2)
    assert [change(6) for _ in range(20)] == [None] * 20
