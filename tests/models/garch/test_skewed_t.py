import numpy as np
import pytest
import twins
from arch import arch_model
from arch.univariate import SkewStudent
from scipy import integrate, optimize, stats

import volkit as vk
from volkit.errors import collected
from volkit.models.garch import skewed_t, skewed_t_kernels
from volkit.models.garch.densities import SKEWED_T
from volkit.models.garch.risk import Outlook

SHAPES = [(2.3, -0.9), (5.0, -0.3), (8.0, 0.0), (6.0, 0.4), (200.0, 0.8)]


def below(limit, power, nu, skew):
    """A partial moment, by quadrature of the printed density."""
    height = twins.Hansen()._pdf
    return integrate.quad(lambda z: z**power * height(z, nu, skew), -np.inf, limit, limit=200)[0]


def test_the_first_models_keep_their_places():
    families = ("GARCH", "EGARCH", "GJR", "MS-GARCH", "RiskMetrics")
    assert vk.MODELS[:15] == tuple(f"{f}-{d}" for f in families for d in ("N", "t", "GED"))
    assert set(vk.MODELS[15:]) == {*twins.SKEWED, *twins.COMPONENT, "RiskMetrics-skewt"}


@pytest.mark.parametrize("model", twins.SKEWED)
def test_estimates_agree_with_arch(model, sample):
    ours = vk.fit(sample, model, initial_variance="presample")
    egarch = model.startswith("EGARCH")
    theirs = arch_model(
        sample, vol="EGARCH" if egarch else "GARCH", o=int("gamma" in ours.params), dist="skewt"
    ).fit(disp="off", backcast=((sample - ours.params["mu"]) ** 2).mean(), tol=1e-12)
    params, errors = (
        s.rename(lambda n: n.removesuffix("[1]")).rename({"eta": "nu"})
        for s in (theirs.params, theirs.std_err)
    )
    if egarch:  # arch subtracts the normal's E|z| under every density
        size = -2 * below(0, 1, params["nu"], params["lambda"])
        params["omega"] += params["alpha"] * (size - np.sqrt(2 / np.pi))
    assert ours.loglik == pytest.approx(theirs.loglikelihood, abs=0.01)
    assert ((ours.params - params[ours.params.index]).abs() < 0.03 * ours.std_errors).all()
    shape = ["nu", "lambda"]
    np.testing.assert_allclose(ours.robust_std_errors[shape], errors[shape], rtol=0.03)


@pytest.mark.parametrize(("nu", "skew"), SHAPES)
def test_moments_match_quadrature(nu, skew):
    size, by_nu, by_skew = skewed_t_kernels.mean_absolute(nu, skew)
    assert size == pytest.approx(-2 * below(0, 1, nu, skew), rel=1e-6)
    for slope, step in ((by_nu, np.array([1e-5 * nu, 0])), (by_skew, np.array([0, 1e-6]))):
        up, down = (skewed_t_kernels.mean_absolute(*((nu, skew) + s))[0] for s in (step, -step))
        assert slope == pytest.approx((up - down) / (2 * step.sum()), rel=1e-3, abs=1e-6)
    share = skewed_t.share_of_falls(np.array(nu), np.array(skew))
    assert share == pytest.approx(below(0, 2, nu, skew), rel=1e-6)


@pytest.mark.parametrize("level", [0.01, 0.4])
@pytest.mark.parametrize(("nu", "skew"), SHAPES)
def test_both_tails_match_archs_quantiles(nu, skew, level):
    one = np.ones((1, 1))
    outlook = Outlook(SKEWED_T, one, 0.5 * one, 4 * one, nu * one, skew * one)
    low, high = SkewStudent().ppf([level, 1 - level], [nu, skew])
    expected = {
        "lower": [-0.5 - 2 * low, -0.5 - 2 * below(low, 1, nu, skew) / level],
        "upper": [0.5 + 2 * high, 0.5 - 2 * below(high, 1, nu, skew) / level],
    }
    for tail, values in expected.items():
        np.testing.assert_allclose(np.ravel([*outlook.risk(level, tail).values()]), values, 1e-5)


@pytest.mark.parametrize("model", ["GJR-skewt", "EGARCH-skewt"])
def test_simulation_follows_the_density_and_the_twin(model):
    p = twins.example(model)
    path = vk.simulate(model, p, 20_000)
    errors = (path["returns"] - p["mu"]) / np.sqrt(path["variance"])
    assert stats.kstest(errors, lambda z: SkewStudent().cdf(z, [9.0, -0.3])).pvalue > 0.01
    h = twins.single_regime(path["returns"][:200], model, p, path["variance"][0])[1]
    np.testing.assert_allclose(path["variance"][:201], h, rtol=1e-6)


def test_gjr_weighs_gamma_by_the_variance_of_falls(sample):
    p = twins.example("GJR-skewt") | {"lambda": -0.6}
    run = vk.evaluate(sample, "GJR-skewt", p)
    assert run.persistence == pytest.approx(0.91 + 0.09 * below(0, 2, 9.0, -0.6))
    simulated = run.simulate(20, 100_000).iloc[-1].var()
    assert run.forecast(20)[20] == pytest.approx(simulated, rel=0.03)
    order = ("mu", "omega", "alpha", "gamma", "beta", "nu", "lambda")
    theirs = arch_model(sample, o=1, dist="skewt").fix([p[name] for name in order])
    np.testing.assert_allclose(run.forecast(63), theirs.forecast(horizon=63).variance.iloc[-1])


def test_the_persistence_stays_at_or_below_one():
    returns = vk.log_returns(vk.datasets.sp500()["2006-08-16":"2007-08-15"])
    with collected():
        fit, plain = vk.fit(returns, "GJR-skewt"), vk.fit(returns, "GJR-t")
        assert fit.forecast(252).sum() < 3 * plain.forecast(252).sum()
    assert fit.persistence == pytest.approx(1 - 1e-6, abs=1e-9)

    def run(values):
        return vk.evaluate(returns, "GJR-skewt", dict(zip(fit.params.index, values, strict=True)))

    # On the curved edge of the region, beta is what the other parameters leave.
    def on_the_edge(free):
        mu, omega, gamma, nu, skew = free
        beta = 1 - 1e-6 - gamma * skewed_t.share_of_falls(np.array(nu), np.array(skew))
        return -run([mu, abs(omega), 0.0, float(beta), gamma, nu, skew]).loglik

    start = fit.params[["mu", "omega", "gamma", "nu", "lambda"]]
    assert -optimize.minimize(on_the_edge, start, method="Nelder-Mead").fun < fit.loglik + 1e-3
    with pytest.raises(vk.InputError, match="persistence is beyond"):
        vk.fit(returns, "GJR-skewt", fixed={"alpha": 0, "beta": 0.9, "gamma": 0.19, "lambda": -0.5})


@pytest.mark.parametrize(("nu", "skew"), [(2.1, -0.9), (4.0, -0.3), (8.0, 0.0), (30.0, 0.6)])
def test_the_kernels_share_of_falls_and_its_slopes(nu, skew):
    def share(nu, skew):
        return float(skewed_t.share_of_falls(np.array(nu), np.array(skew)))

    by_nu = (share(nu + 1e-6, skew) - share(nu - 1e-6, skew)) / 2e-6
    by_skew = (share(nu, skew + 1e-6) - share(nu, skew - 1e-6)) / 2e-6
    found = skewed_t_kernels.share_of_falls(nu, skew)
    assert found == pytest.approx((share(nu, skew), by_nu, by_skew), abs=1e-6)


def test_no_skew_is_the_t(sample):
    held, plain = vk.fit(sample, "GJR-skewt", fixed={"lambda": 0}), vk.fit(sample, "GJR-t")
    assert held.loglik == pytest.approx(plain.loglik, abs=1e-5)
    np.testing.assert_allclose(held.risk(), plain.risk(), rtol=1e-4)


def test_filtered_simulation_does_not_skew_the_residuals_again(sample):
    skewed, plain = (
        vk.rolling_forecast(sample[:702], model, 700, 1).risk(model, 0.05, method="filtered")
        for model in ("RiskMetrics-skewt", "RiskMetrics-N")
    )
    np.testing.assert_allclose(skewed, plain)


def test_what_the_skewed_t_cannot_do_is_refused(sample):
    p = twins.example("EGARCH-skewt")
    with pytest.raises(vk.InputError, match="models with one regime"):
        vk.fit(sample, "ms-garch-skewt")
    for wrong, rule in (({"lambda": 1.0}, "between -1 and 1"), ({"nu": 2.0}, "above 2")):
        with pytest.raises(vk.InputError, match=rule):
            vk.evaluate(sample, "EGARCH-skewt", p | wrong)
