import warnings

import numpy as np
import pandas as pd
import pytest
from scipy import special, stats
from statsmodels.tsa.regime_switching.markov_autoregression import MarkovAutoregression

import volkit as vk
from volkit.errors import collected
from volkit.models.latent import spec
from volkit.models.latent.chain import Chain, sweep
from volkit.models.latent.grid import Grid
from volkit.models.latent.leaps import Leaper
from volkit.models.latent.maximum import maximize
from volkit.models.latent.posterior import convergence
from volkit.papers.vo.design import Weekly
from volkit.report.settings import Settings

TRUTH = {
    "SV": dict(m=0.1, beta=0.2, mu=1.0, phi=0.93, sigma=0.3),
    "MS": dict(m=0.1, beta=0.2, sigma_0=1.0, sigma_1=2.5, p11=0.97, p22=0.93),
    "MSSV": dict(m=0.1, beta=0.2, mu_0=0.0, mu_1=3.0, phi=0.9, sigma=0.25, p11=0.985, p22=0.97),
}
PRIORS = vk.Priors(
    m=(0.1, 0.5),
    beta=(0.1, 0.2),
    level=(0.2, 0.6),
    gap=(1.0, 0.8),
    phi=(8, 2),
    sigma=(0.3, 0.3),
    p11=(6, 1.5),
    p22=(4, 2),
)
each_model = pytest.mark.parametrize("model", TRUTH)


def prior_laws():
    def cut(pair, low=-np.inf, high=np.inf):
        return stats.truncnorm((low - pair[0]) / pair[1], (high - pair[0]) / pair[1], *pair)

    p = PRIORS
    normals = [cut(p.m), cut(p.beta, -1, 1), cut(p.level), cut(p.gap, 0)]
    return [
        *normals,
        stats.beta(*p.phi, -1, 2),
        cut(p.sigma, 0),
        stats.beta(*p.p11),
        stats.beta(*p.p22),
    ]


def geweke_scores(model, steps, leaps=False, table=None):
    """Alternate the sampler with new data. A right sampler leaves the parameters at their prior."""
    rng, laws, n = np.random.default_rng(1), prior_laws(), 12
    table = PRIORS.table() if table is None else table
    unused = {"SV": [spec.GAP, spec.P11, spec.P22], "MS": [spec.PHI, spec.SIGMA], "MSSV": []}[model]
    theta = np.array([law.median() for law in laws])
    theta[[i for i in unused if i < spec.P11]] = 0.0
    chain = Chain(np.zeros(n + 1), theta, table, rng)
    chain.tuning = (
        np.array([[0.6, 0, 0.7], [0, 0.6, -1.2]]),
        np.diag([0.3, 0.5, 0.8, 0.8]),
        np.zeros(n),
    )
    cloud = np.column_stack([law.rvs(500, random_state=rng) for law in laws])
    leaper, draws = Leaper([cloud], cloud, table), np.empty((steps, 8))
    state = chain.returns, chain.theta, chain.x, chain.high
    for i in range(steps):
        m, beta, level, gap = chain.theta[:4]
        shocks = np.exp((level + gap * chain.high + chain.x) / 2) * rng.standard_normal(n)
        for t, shock in enumerate(shocks):
            chain.returns[t + 1] = m + beta * (chain.returns[t] - m) + shock
        if leaps:
            leaper.leap(*state, rng)
        sweep(*state, table, chain.tuning, rng, draws[i : i + 1], chain.sums)
    scores = []
    for i in set(range(8)) - set(unused):
        uniform = laws[i].cdf(draws[:, i])
        for values, expected in ((uniform, 1 / 2), ((uniform - 0.5) ** 2, 1 / 12)):
            means = values.reshape(40, -1).mean(axis=1)
            scores.append((means.mean() - expected) / stats.sem(means))
    return np.abs(scores)


@each_model
def test_a_sampler_passes_gewekes_test(model):
    assert geweke_scores(model, 60_000).max() < 3.5


def test_the_leaps_pass_gewekes_test():
    assert geweke_scores("MSSV", 4000, leaps=True).max() < 3.5


def test_gewekes_test_catches_a_slightly_wrong_prior():
    table = PRIORS.table()
    table[spec.PHI, 0] += 1
    assert geweke_scores("SV", 60_000, table=table).max() > 3.5


@each_model
def test_the_posterior_covers_the_truth_and_agrees_with_the_filter(model):
    returns = vk.simulate(model, TRUTH[model], 1500, seed=3)["returns"]
    with warnings.catch_warnings(action="ignore"):
        found = vk.sample(returns, model, draws=700, warmup=400, chains=2)
    summary = found.summary()
    assert ((summary["mean"] - pd.Series(TRUTH[model])).abs() < 3 * summary["sd"]).all()
    # Twice the drop from the maximum is about chi-squared, with a degree per parameter.
    drop = 2 * (maximize(returns, model, [found.params])["loglik"] - found.logliks(100))
    assert drop.min() > 0
    assert drop.mean() == pytest.approx(len(summary), rel=0.35)


def test_the_ms_filter_agrees_with_statsmodels(sample):
    p = TRUTH["MS"]
    peer = MarkovAutoregression(
        sample.to_numpy(), 2, 1, switching_ar=False, switching_trend=False, switching_variance=True
    )
    theirs = peer.filter(
        [p["p11"], 1 - p["p22"], p["m"], p["sigma_0"] ** 2, p["sigma_1"] ** 2, p["beta"]]
    )
    ours = vk.filter_latent(sample, "MS", p)
    assert ours.loglik == pytest.approx(theirs.llf, abs=1e-6)
    assert np.allclose(ours.high_probability, theirs.filtered_marginal_probabilities[:, 1])


def test_the_grid_agrees_with_a_particle_filter():
    p, rng, count = TRUTH["MSSV"], np.random.default_rng(0), 100_000
    r = vk.simulate("MSSV", p, 80, seed=2)["returns"].to_numpy()
    x = rng.normal(0, p["sigma"] / np.sqrt(1 - p["phi"] ** 2), count)
    high, loglik, variances = rng.random(count) < (1 - p["p11"]) / (2 - p["p11"] - p["p22"]), 0, []
    for t in range(1, len(r) + 5):
        variance = np.exp(np.where(high, p["mu_1"], p["mu_0"]) + x)
        variances.append(variance.mean())
        if t < len(r):
            logs = stats.norm.logpdf(r[t], p["m"] + p["beta"] * (r[t - 1] - p["m"]), variance**0.5)
            loglik += special.logsumexp(logs) - np.log(count)
            kept = np.repeat(np.arange(count), rng.multinomial(count, special.softmax(logs)))
            x, high = x[kept], high[kept]
        x = p["phi"] * x + rng.normal(0, p["sigma"], count)
        high = rng.random(count) < np.where(high, p["p22"], 1 - p["p11"])
    ours = vk.filter_latent(r, "MSSV", p)
    assert ours.loglik == pytest.approx(loglik, abs=0.15)
    assert np.allclose([*ours.variance, *ours.forecast(5)], variances, rtol=0.08)


@pytest.mark.filterwarnings("ignore:.*exactly zero")
@each_model
def test_default_runs_converge_on_the_papers_sample(model):
    summary = vk.sample(Weekly(Settings()).returns, model).summary()
    assert summary["rhat"].max() < 1.01
    assert summary["ess"].min() > 400


def test_a_short_run_warns_and_is_seeded_and_free_of_units():
    returns = vk.simulate("SV", TRUTH["SV"], 200)["returns"]
    with pytest.warns(vk.VolkitWarning, match="has not converged"):
        one, scaled, other = (
            vk.sample(r, "SV", 30, 20, seed=seed)
            for r, seed in ((returns, 1), (returns / 128, 1), (returns, 2))
        )
    assert np.allclose(one.draws["phi"], scaled.draws["phi"])
    assert np.allclose(one.volatility, 128 * scaled.volatility)
    assert not np.allclose(one.draws["phi"], other.draws["phi"])
    chains = one.to_arviz().posterior["phi"].to_numpy()
    assert convergence(chains)[0] == one.summary().loc["phi", "rhat"]


@pytest.mark.parametrize("shift", [0.0, 0.02])
def test_days_without_trading_are_left_out(shift):
    traded = vk.simulate("SV", TRUTH["SV"], 400)["returns"].to_numpy() - shift
    padded = np.insert(traded, np.repeat(np.arange(5, 401, 5), 2), -shift)
    with collected() as warnings:
        found, clean = (vk.sample(returns, "SV", 20, 50, 2) for returns in (padded, traded))
        studies = [
            vk.rolling_forecast(padded, "SV", 490, 7),
            vk.rolling_forecast(traded, "SV", 350, 7),
        ]
        filtered = [vk.filter_latent(r, "SV", TRUTH["SV"]).forecast(7) for r in (padded, traded)]
    assert "160 of 560 returns are equal" in warnings[0]
    np.testing.assert_allclose(found.forecast(7), 5 / 7 * clean.forecast(7))
    np.testing.assert_allclose(filtered[0], 5 / 7 * filtered[1])
    with_weekends, without = (study.forecasts[7]["SV"].to_numpy() for study in studies)
    np.testing.assert_allclose(with_weekends[padded[490:] != -shift], 5 / 7 * without)
    assert np.isfinite(found.draws).all(axis=None)


@pytest.mark.filterwarnings("ignore:.*failed to converge")
def test_rolling_forecasts_do_not_look_ahead(sample):
    returns = sample.iloc[:330]
    changed = returns.where(returns.index < returns.index[315], 9.0)
    one, two = (
        vk.rolling_forecast(r, ["SV", "MS"], 300, [1, 5], refit=20) for r in (returns, changed)
    )
    assert one.forecasts[5].iloc[:16].equals(two.forecasts[5].iloc[:16])
    assert (one.forecasts[5].iloc[16] < two.forecasts[5].iloc[16]).all()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"model": "SVV"}, "SV"),
        ({"chains": 1}, "chains"),
        ({"priors": {"phi": (0, 1)}}, "two positive shapes"),
        ({"start": {"m": 0}}, "SV takes"),
    ],
)
def test_bad_arguments_are_refused(sample, options, message):
    with pytest.raises(vk.InputError, match=message):
        vk.sample(sample, **options)


@pytest.fixture(scope="module")
def short_mssv(sample):
    with collected():
        return vk.sample(sample[1300:1360], "MSSV", 500, 200, priors={"gap": (1, 1), "m": (0, 0.2)})


def test_the_marginal_likelihood_is_the_mean_likelihood_under_the_prior(short_mssv):
    returns, n = short_mssv.returns, 4000
    scale, rng = returns.std(ddof=0), np.random.default_rng(2)
    theta = np.column_stack(
        [
            rng.normal(0, 0.2 * scale, n),
            stats.truncnorm.rvs(-1, 1, size=n, random_state=rng),
            rng.normal(2 * np.log(scale), 2, n),
            stats.truncnorm.rvs(-1, np.inf, 1, size=n, random_state=rng),
            2 * rng.beta(5, 1.5, n) - 1,
            np.abs(rng.normal(size=n)),
            *rng.beta(4, 1, (2, n)),
        ]
    )
    logliks = np.nan_to_num([Grid(row).loglik(returns.to_numpy()) for row in theta], nan=-1e300)
    found = short_mssv.marginal_likelihood(1500)
    assert found.error < 0.05
    assert found.log == pytest.approx(np.logaddexp.reduce(logliks) - np.log(n), abs=0.25)


def test_a_rough_marginal_likelihood_warns(short_mssv):
    with pytest.warns(vk.VolkitWarning, match="effective draws"):
        short_mssv.marginal_likelihood(100)


def test_a_forecast_does_not_turn_on_which_draws_are_taken(short_mssv):
    with collected():  # a few draws have an enormous high regime
        by_draw = [
            vk.filter_latent(short_mssv.returns, "MSSV", draw).forecast(10).sum()
            for _, draw in short_mssv.draws.iloc[1::4].iterrows()
        ]
    assert short_mssv.forecast(10).sum() == pytest.approx(np.median(by_draw), rel=0.04)
