import numpy as np
import pandas as pd
import pytest
import twins
from scipy import stats

import volkit as vk
from volkit.evaluation import switching
from volkit.models.registry import get_model
from volkit.models.simulation import theta_of

GARCH = twins.example("GARCH-N")


def test_derivatives_match_differences_of_the_twin(sample):
    returns, theta = sample[:200].to_numpy(), np.array(list(GARCH.values()))

    def terms(at):
        return twins.single_regime(returns, "GARCH-N", dict(zip(GARCH, at, strict=True)))[0]

    score, hessian = switching.derivatives(returns, theta)
    steps = 1e-5 * np.eye(4)
    for i, a in enumerate(steps):
        np.testing.assert_allclose(
            score[i], (terms(theta + a) - terms(theta - a)) / 2e-5, rtol=1e-5, atol=1e-6
        )
        for j, b in enumerate(steps):
            corners = (
                terms(theta + a + b)
                - terms(theta + a - b)
                - terms(theta - a + b)
                + terms(theta - a - b)
            )
            np.testing.assert_allclose(hessian[i, j], corners / 4e-10, rtol=1e-4, atol=1e-3)


def test_statistics_match_the_formula_written_out(sample):
    returns, theta = sample[:150].to_numpy(), np.array(list(GARCH.values()))
    axes = np.random.default_rng(1).normal(size=(3, 4))
    score, hessian = switching.derivatives(returns, theta)
    ratios = []
    for rho in np.arange(-19, 20) / 20:
        for eta in axes:
            s = eta @ score
            past = [sum(rho ** (t - u) * s[u] for u in range(t)) for t in range(len(s))]
            m = 0.5 * (np.einsum("i,ijt,j->t", eta, hessian, eta) + s**2 + 2 * s * past)
            residuals = m - score.T @ np.linalg.lstsq(score.T, m)[0]
            ratios.append(m.sum() / np.sqrt(residuals @ residuals))
    z = np.array(ratios)
    psi = np.sqrt(2 * np.pi) * np.exp((z - 1) ** 2 / 2) * stats.norm.cdf(z - 1)
    assert switching.statistics(returns, theta, axes)[:2] == pytest.approx(
        (z.max() ** 2 / 2, psi.mean())
    )


def test_the_printed_form_gives_the_published_figures(sample):
    test = vk.chp_test(sample, reps=0, form="printed", errors="normal")
    assert (round(test.sup, 3), round(test.exp, 3)) == (0.004, 0.674)


def rejection_rates(model, params, count, **options):
    tests = [
        vk.chp_test(vk.simulate(model, params, 1000, seed=i)["returns"], reps=2, seed=i, **options)
        for i in range(count)
    ]
    critical = pd.concat(test.draws for test in tests).quantile(0.9)
    return (pd.DataFrame([[t.sup, t.exp] for t in tests], columns=critical.index) > critical).mean()


@pytest.mark.parametrize("what", ["mean-and-variance", "variance"])
def test_size_and_power(what):
    np.testing.assert_allclose(
        rejection_rates("GARCH-N", GARCH, 300, switching=what, errors="normal"), 0.1, atol=0.05
    )
    regimes = twins.example("MS-GARCH-N") | {"p11": 0.97, "p22": 0.9, "omega_2": 3.0, "beta_1": 0.6}
    assert (rejection_rates("MS-GARCH-N", regimes, 50, switching=what, errors="normal") > 0.7).all()


def test_resampled_errors_keep_fat_tails_from_passing_for_regimes():
    params = GARCH | {"nu": 6}
    assert rejection_rates("GARCH-t", params, 100, errors="normal")["sup"] > 0.5
    assert rejection_rates("GARCH-t", params, 150, errors="resampled")["sup"] < 0.16


def test_the_default_takes_no_density_for_regimes_and_still_finds_them():
    lopsided = GARCH | {"nu": 5, "lambda": -0.2}
    assert (rejection_rates("GARCH-skewt", lopsided, 100) < 0.17).all()
    regimes = twins.example("MS-GARCH-N") | {"p11": 0.95, "p22": 0.9, "mu_1": 0.5, "mu_2": -1.0}
    assert (rejection_rates("MS-GARCH-N", regimes, 20) > 0.5).all()


def test_the_default_takes_no_leverage_effect_for_regimes():
    params = {"mu": 0.0, "omega": 0.015, "alpha": 0.1, "beta": 0.98, "gamma": -0.12, "nu": 8}
    assert (rejection_rates("EGARCH-t", params, 60) < 0.2).all()


def test_the_scores_under_t_errors_match_differences_of_the_twin(sample):
    returns, params = sample[:200].to_numpy(), twins.example("GARCH-t")

    def terms(name, step):
        return twins.single_regime(returns, "GARCH-t", params | {name: params[name] + step})[0]

    slopes = np.array([terms(name, 1e-6) - terms(name, -1e-6) for name in GARCH])
    theta = theta_of(get_model("GARCH-t"), params)
    found = switching.derivatives(returns, theta)[0]
    np.testing.assert_allclose(found, slopes / slopes.std(axis=1, keepdims=True), atol=1e-5)


def test_the_pvalue_counts_the_draws_and_follows_the_seed(sample):
    one, same, other = (vk.chp_test(sample[:500], reps=39, seed=seed) for seed in (1, 1, 2))
    assert one.sup_pvalue == (1 + (one.draws["sup"] >= one.sup).sum()) / 40
    assert one.draws.equals(same.draws)
    assert not one.draws.equals(other.draws)
