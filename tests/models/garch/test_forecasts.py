import numpy as np
import pytest
import twins
from arch import arch_model

import volkit as vk
from volkit.errors import collected


@pytest.fixture
def stormy(sample):
    return sample[:"2008-12-31"]


@pytest.mark.parametrize("model", [m for m in twins.SINGLE + twins.SWITCHING if m != "EGARCH-t"])
def test_the_forecast_is_the_variance_of_simulated_futures(model, stormy):
    run = vk.evaluate(stormy, model, twins.example(model))
    futures = run.simulate(30, paths=150_000, seed=1)
    steps = [1, 2, 10, 30]
    np.testing.assert_allclose(run.forecast(30)[steps], futures.var(axis=1)[steps], rtol=0.025)


def test_jensen_correction_matches_quadrature(stormy):
    p = twins.example("EGARCH-GED") | {"alpha": 0.5}
    run, law = vk.evaluate(stormy, "EGARCH-GED", p), twins.error_law("GED", p["nu"])
    size = law.expect(abs)

    def factor(weight):
        def effect(z):
            return np.exp(weight * (p["alpha"] * (abs(z) - size) + p["gamma"] * z))

        return law.expect(effect, lb=-40, ub=0) + law.expect(effect, lb=0, ub=40)

    expected = np.cumprod([1, *(factor(p["beta"] ** j) for j in range(3))])
    np.testing.assert_allclose(run.forecast(4) / run.forecast(4, "iterated"), expected, rtol=1e-6)


def test_iterated_egarch_is_the_mean_log_variance(stormy):
    p = twins.example("EGARCH-t")
    run = vk.evaluate(stormy, "EGARCH-t", p)
    level = p["omega"] / (1 - p["beta"])
    expected = level + p["beta"] ** np.arange(40) * (np.log(run.forecast(1)[1]) - level)
    np.testing.assert_allclose(np.log(run.forecast(40, "iterated")), expected)
    path = vk.simulate("EGARCH-t", p, 200_000)
    assert np.log(path["variance"]).mean() == pytest.approx(level, abs=0.02)


@pytest.mark.parametrize(
    ("model", "changes"),
    [
        ("EGARCH-t", {}),
        ("EGARCH-skewt", {}),
        ("EGARCH-GED", {"nu": 1.0, "alpha": 1.5, "beta": 0.3}),
    ],
)
def test_where_the_expectation_is_infinite_the_residuals_stand_in(model, changes, stormy):
    p = twins.example(model) | changes
    run = vk.evaluate(stormy[:"2008-08"], model, p)
    z, with_no_news = run.std_residuals.to_numpy(), run.forecast(3, "iterated").to_numpy()
    # The constant in the news is whatever takes one day's log variance to the next.
    h = np.log(run.variance.to_numpy())
    news = h[1:] - p["omega"] - p["beta"] * h[:-1]
    news = np.append(news, np.log(with_no_news[0]) - p["omega"] - p["beta"] * h[-1])
    assert np.corrcoef(news, p["alpha"] * abs(z) + p["gamma"] * z)[0, 1] == pytest.approx(1)
    every_pair = np.exp(p["beta"] * news[:, None] + news).mean()
    np.testing.assert_allclose(run.forecast(3), with_no_news * [1, np.exp(news).mean(), every_pair])


def test_a_study_corrects_each_day_by_its_own_residuals(sample):
    study = vk.rolling_forecast(sample[:303], "EGARCH-t", 300, 21)
    with collected():  # two maxima nearly tie
        alone = [vk.fit(sample[i : i + 300], "EGARCH-t").forecast(21).sum() for i in range(3)]
    np.testing.assert_allclose(study.forecasts[21]["EGARCH-t"], alone, rtol=1e-6)


def test_gjr_forecast_matches_arch(stormy):
    p = twins.example("GJR-N")
    theirs = arch_model(stormy, o=1).fix([p[n] for n in ("mu", "omega", "alpha", "gamma", "beta")])
    expected = theirs.forecast(horizon=63).variance.iloc[-1]
    np.testing.assert_allclose(vk.evaluate(stormy, "GJR-N", p).forecast(63), expected, rtol=1e-9)


@pytest.mark.parametrize("model", ["GJR-t", "EGARCH-GED", "MS-GARCH-t"])
def test_simulated_variances_obey_the_twin(model):
    p = twins.example(model)
    path = vk.simulate(model, p, 500, seed=4)
    if "regime" in path:
        h = twins.klaassen(path["returns"], model, p)["h"][np.arange(500), path["regime"] - 1]
    else:
        h = twins.single_regime(path["returns"], model, p)[1][:-1]
    np.testing.assert_allclose(path["variance"][400:], h[400:], rtol=1e-5)
    assert path.equals(vk.simulate(model, p, 500, seed=4))
    assert not path.equals(vk.simulate(model, p, 500, seed=5))


@pytest.mark.parametrize("horizon", [0, 2.5, 10**9, True])
def test_bad_horizons_are_refused(horizon, stormy):
    with pytest.raises(vk.InputError, match="horizon"):
        vk.evaluate(stormy, "GARCH-N", twins.example("GARCH-N")).forecast(horizon)
