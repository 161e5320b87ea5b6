import math

import numpy as np
import pytest
import twins
from scipy import optimize, special, stats

import volkit as vk
from volkit.models.base import PRESAMPLE, SAMPLE_VARIANCE
from volkit.models.garch import densities
from volkit.models.garch.first_variance import rescaled_start, start_code
from volkit.models.kernels import log_exp
from volkit.models.registry import get_model
from volkit.models.search import ascent
from volkit.models.search.maxima import Surface


def test_log_and_exp_match_the_c_library():
    rng = np.random.default_rng(1)
    x = np.concatenate([10 ** rng.uniform(-250, 250, 2000), 1 + rng.normal(0, 1e-6, 200)])
    np.testing.assert_allclose([log_exp.log(v) for v in x], np.log(x), rtol=2e-15)
    x = rng.uniform(-40, 40, 2000)
    np.testing.assert_allclose([log_exp.exp(v) for v in x], np.exp(x), rtol=1e-14)


@pytest.mark.parametrize("count", [0, 1, 999, 1000, 1001, 30_000])
def test_the_sum_of_logs_survives_products_that_would_overflow(count):
    rng = np.random.default_rng(count)
    for x in 10 ** rng.uniform(-250, 250, count), np.full(count, 2 - 1e-15):
        assert log_exp.sum_of_logs(x) == pytest.approx(math.fsum(np.log(x)), rel=1e-12)


def test_digamma_matches_scipy():
    x = np.geomspace(0.01, 400, 60)
    np.testing.assert_allclose([densities.digamma(v) for v in x], special.digamma(x), atol=1e-12)


@pytest.mark.parametrize(("name", "nu"), [("N", 0.0), ("t", 4.5), ("GED", 1.2), ("GED", 3.0)])
def test_draws_follow_the_density(name, nu):
    draws = densities.DENSITIES[name].draw(nu, (40_000,), np.random.default_rng(1))
    assert stats.kstest(draws, twins.error_law(name, nu).cdf).pvalue > 0.01


@pytest.mark.parametrize("model", twins.SINGLE + twins.SKEWED + twins.COMPONENT)
def test_single_regime_kernel_matches_its_twin(model, sample):
    terms, h = twins.single_regime(sample, model, twins.example(model))
    run = vk.evaluate(sample, model, twins.example(model))
    assert run.loglik == pytest.approx(terms.sum(), abs=1e-6)
    np.testing.assert_allclose([*run.variance, run.forecast(1)[1]], h, rtol=1e-7)


@pytest.mark.parametrize("length", range(300, 304))
@pytest.mark.parametrize("model", ["GJR-t", "EGARCH-t", "CGARCH-t"])
def test_the_recursions_hold_at_any_length_and_through_a_crash(model, length, sample):
    returns = sample[:length].copy()
    returns.iloc[[150, -1]] = -35.0
    terms, h = twins.single_regime(returns, model, twins.example(model))
    run = vk.evaluate(returns, model, twins.example(model))
    assert run.loglik == pytest.approx(terms.sum(), abs=1e-6)
    np.testing.assert_allclose([*run.variance, run.forecast(1)[1]], h, rtol=1e-7)


@pytest.mark.parametrize("shared", [False, True])
@pytest.mark.parametrize("model", twins.SWITCHING)
def test_switching_filter_and_smoother_match_their_twin(model, shared, sample):
    params, returns = twins.example(model), sample[1200:1500]
    if shared and "nu_1" in params:
        params["nu"] = (params.pop("nu_1") + params.pop("nu_2")) / 2
    twin, run = twins.klaassen(returns, model, params), vk.evaluate(returns, model, params)
    assert run.loglik == pytest.approx(twin["loglik"].sum(), abs=1e-7)
    np.testing.assert_allclose(run.predicted_probabilities, twin["ex_ante"], atol=1e-9)
    np.testing.assert_allclose(run.filtered_probabilities, twin["filtered"], atol=1e-9)
    np.testing.assert_allclose(run.variance, (twin["ex_ante"] * twin["h"]).sum(axis=1))
    np.testing.assert_allclose(run.ergodic_probabilities, twin["ex_ante"][0])
    assert run.forecast(1, "iterated")[1] == pytest.approx(twin["next"])

    # The backward pass of a hidden Markov model, which shares no step with Kim's smoother.
    future, smoothed = np.ones(2), []
    for filtered, density in zip(twin["filtered"][::-1], twin["density"][::-1], strict=True):
        smoothed.append(filtered * future / (filtered @ future))
        future = twin["move"] @ (density * future) / (density @ future)
    np.testing.assert_allclose(run.smoothed_probabilities, smoothed[::-1], atol=1e-8)


@pytest.mark.parametrize(
    ("model", "first"), [("GARCH-t", 1 / 0.04), ("GJR-t", 1 / 0.065), ("EGARCH-t", None)]
)
def test_the_start_without_omega_matches_the_twin(model, first, sample):
    terms, h = twins.single_regime(sample, model, twins.example(model), first)
    run = vk.evaluate(sample, model, twins.example(model), initial_variance="no-omega")
    assert run.loglik == pytest.approx(terms.sum(), abs=1e-6)
    np.testing.assert_allclose(run.variance, h[:-1], rtol=1e-7)


@pytest.mark.parametrize("factor", [1e-9, 1e9])
def test_the_start_without_omega_refuses_absurd_units(factor, sample):
    with pytest.raises(vk.InputError, match="depends on the units"):
        vk.fit(factor * sample, "GARCH-N", initial_variance="no-omega")


def test_each_regime_starts_without_its_own_omega(sample):
    params, returns = twins.example("MS-GARCH-t"), sample[:250]
    twin = twins.klaassen(returns, "MS-GARCH-t", params | {"beta_2": 0.8}, [1 / 0.2, 1 / 0.08])
    run = vk.evaluate(returns, "MS-GARCH-t", params | {"beta_2": 0.8}, initial_variance="no-omega")
    assert run.loglik == pytest.approx(twin["loglik"].sum(), abs=1e-7)


CASES = [
    (m, False, start)
    for m in twins.SINGLE + twins.SKEWED + twins.COMPONENT
    for start in (SAMPLE_VARIANCE, PRESAMPLE, 3.0)
]
CASES += [(m, shared, SAMPLE_VARIANCE) for m in twins.SWITCHING for shared in (False, True)]
CASES += [(m, False, "no-omega") for m in ("GARCH-N", "GARCH-t", "GJR-GED", *twins.SWITCHING)]


@pytest.mark.parametrize(("name", "shared", "start"), CASES)
def test_gradient_matches_differences(name, shared, start, sample):
    model, params = get_model(name, shared), twins.example(name)
    if start == "no-omega":
        start = rescaled_start(start_code(start, model), 0.7)
    surface = Surface(model, sample.to_numpy(copy=True), start)
    point = surface.point_of(
        np.array([params.get(p.name, params.get("nu_1", 0.0)) for p in model.parameters])
    )
    numerical = [
        (surface.evaluate(point + step)[0] - surface.evaluate(point - step)[0]) / 2e-6
        for step in 1e-6 * np.eye(len(point))
    ]
    np.testing.assert_allclose(surface.evaluate(point)[1], numerical, rtol=1e-5, atol=1e-4)


@pytest.mark.parametrize("omega", [1e-40, 1e-120, 1e-152])
def test_slopes_that_would_overflow_the_curvature_are_not_climbed(omega, sample):
    model, returns = get_model("GARCH-N", has_regressor=True), sample.to_numpy(copy=True)
    surface = Surface(model, returns, 1.0, np.ones(len(returns)))  # omega then has no bound
    start = surface.footing(np.array([0.0, omega, 0.0, 0.0, 0.0]))
    assert np.isfinite(start.inverse).all()
    assert np.isfinite(start.value) == (omega > 1e-50)


def test_an_extreme_day_does_not_underflow_the_switching_filter(sample):
    returns = sample.copy()
    returns.iloc[1000] = -400.0
    run = vk.evaluate(returns, "MS-GARCH-N", twins.example("MS-GARCH-N"))
    assert run.filtered_probabilities[2].iloc[1000] == pytest.approx(1)
    assert np.isfinite(run.smoothed_probabilities).all(axis=None)


@pytest.mark.parametrize("seed", range(25))
def test_restricted_newton_step_matches_scipy(seed):
    rng = np.random.default_rng(seed)
    root, gradient = rng.normal(size=(5, 8)), 5 * rng.normal(size=5)
    curvature, rows = root @ root.T, rng.normal(size=(6, 5))
    slack = rng.random(6) * (rng.random(6) < 0.6)
    reference = optimize.minimize(
        lambda d: d @ curvature @ d / 2 - gradient @ d,
        np.zeros(5),
        constraints=optimize.LinearConstraint(rows, ub=slack),
        tol=1e-13,
    )
    step = ascent.newton_step(np.linalg.inv(curvature), gradient, rows, slack)
    np.testing.assert_allclose(step, reference.x, atol=1e-5)
