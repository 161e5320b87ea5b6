import numpy as np
import pandas as pd
import pytest
import twins
from arch import arch_model
from statsmodels.tools import numdiff

import volkit as vk
from volkit.errors import collected
from volkit.models.registry import get_model


def arch_twin(returns, model):
    family, density = model.split("-")
    return arch_model(
        returns,
        vol="EGARCH" if family == "EGARCH" else "GARCH",
        o=int(family != "GARCH"),
        dist={"N": "normal", "t": "t", "GED": "ged"}[density],
    )


@pytest.mark.parametrize("model", twins.SINGLE)
def test_agrees_with_arch(model, sample):
    ours = vk.fit(sample, model, initial_variance="presample")
    backcast = ((sample - ours.params.mu) ** 2).mean()
    theirs = arch_twin(sample, model).fit(
        disp="off", backcast=backcast, cov_type="classic", tol=1e-12
    )
    params, errors = (
        s.rename(lambda n: n.removesuffix("[1]")) for s in (theirs.params, theirs.std_err)
    )
    if model.startswith("EGARCH"):  # arch subtracts the normal's E|z| under every density
        size = twins.error_law(model.split("-")[1], params.get("nu")).expect(abs)
        params["omega"] += params["alpha"] * (size - np.sqrt(2 / np.pi))
    assert ours.converged
    assert ours.loglik == pytest.approx(theirs.loglikelihood, abs=0.01)
    assert ((ours.params - params[ours.params.index]).abs() < 0.03 * ours.std_errors).all()
    smooth = ours.params.index.drop(["mu", "omega"])
    np.testing.assert_allclose(ours.std_errors[smooth], errors[smooth], rtol=0.03)


def test_dem_gbp_benchmark(data_file):
    """Fiorentini, Calzolari and Panattoni (1996)."""
    fit = vk.fit(vk.read_returns(data_file("dem2gbp.csv")), "GARCH-N", initial_variance="presample")
    np.testing.assert_allclose(fit.params, [-0.00619041, 0.0107613, 0.153134, 0.805974], rtol=2e-5)
    errors = [0.00846212, 0.00285271, 0.0265228, 0.0335527]
    np.testing.assert_allclose(fit.std_errors, errors, rtol=2e-5)


@pytest.mark.parametrize(("model", "n"), [("GJR-t", 1200), ("MS-GARCH-N", 400)])
def test_all_three_covariances_match_differences_of_the_twin(model, n):
    truth = twins.example(model) | ({"p11": 0.96, "p22": 0.95} if "MS" in model else {})
    returns = vk.simulate(model, truth, n, seed=5)["returns"].to_numpy()
    fit = vk.fit(returns, model, starting_values=truth)
    free = fit.params.drop(fit.at_bound)

    def terms(values):
        params = dict(fit.params) | dict(zip(free.index, values, strict=True))
        if "MS" in model:
            return twins.klaassen(returns, model, params)["loglik"]
        return twins.single_regime(returns, model, params)[0]

    def total(values):
        return vk.evaluate(
            returns, model, dict(fit.params) | dict(zip(free.index, values, strict=True))
        ).loglik

    scores = numdiff.approx_fprime(free.to_numpy(), terms, 1e-6, centered=True)
    inverse = np.linalg.inv(-numdiff.approx_hess(free.to_numpy(), total, 1e-4))
    outer = scores.T @ scores
    for kind, expected in [
        ("hessian", inverse),
        ("opg", np.linalg.inv(outer)),
        ("robust", inverse @ outer @ inverse),
    ]:
        found = fit.covariance(kind).loc[free.index, free.index]
        np.testing.assert_allclose(np.diag(found), np.diag(expected), rtol=5e-3)


@pytest.mark.parametrize("model", twins.SINGLE + twins.SWITCHING)
def test_recovers_simulated_parameters(model):
    truth = pd.Series(twins.example(model))
    fit = vk.fit(vk.simulate(model, truth, 12_000, seed=3)["returns"], model, starts=4)
    assert fit.converged
    assert ((fit.params - truth[fit.params.index]).abs() < 3.5 * fit.std_errors).all()
    assert (fit.std_errors.filter(like="beta") < 0.08).all()


@pytest.mark.parametrize(
    ("model", "floor"),
    [("MS-GARCH-N", -5215.5), ("MS-GARCH-t", -5191.9), ("MS-GARCH-GED", -5195.75)],
)
def test_switching_search_reaches_the_known_maxima(model, floor, sample):
    with collected() as warnings:
        fit = vk.fit(sample, model, unconstrained=True)
    assert fit.converged
    assert fit.loglik >= floor
    assert fit.regimes["sigma"].is_monotonic_increasing
    assert fit.maxima["loglik"][0] == pytest.approx(fit.loglik)
    assert fit.maxima["starts"].sum() == 48
    assert bool(warnings) == bool(fit.degenerate) == (fit.regimes["duration"].min() < 2)


def test_regimes_come_in_one_order_and_nu_can_be_shared():
    truth = twins.example("MS-GARCH-t")
    returns = vk.simulate("MS-GARCH-t", truth, 3000, seed=2)["returns"]
    swapped = {name.translate(str.maketrans("12", "21")): value for name, value in truth.items()}
    one, two = (vk.fit(returns, "MS-GARCH-t", starting_values=p) for p in (truth, swapped))
    np.testing.assert_allclose(one.params, two.params, rtol=1e-3)
    np.testing.assert_allclose(one.std_errors, two.std_errors, rtol=1e-2)
    shared = vk.fit(returns, "MS-GARCH-t", shared_nu=True, starts=6)
    assert list(shared.params.index[-3:]) == ["nu", "p11", "p22"]
    assert one.loglik - 5 < shared.loglik <= one.loglik


@pytest.mark.parametrize("factor", [0.01, 1e4])
@pytest.mark.parametrize("model", ["GARCH-N", "EGARCH-t", "GJR-GED", "MS-GARCH-GED"])
def test_units_do_not_matter(model, factor, sample):
    percent, other = (vk.fit(scale * sample, model, starts=6) for scale in (1, factor))
    assert other.loglik == pytest.approx(percent.loglik - len(sample) * np.log(factor), abs=1e-3)
    np.testing.assert_allclose(other.forecast(63), factor**2 * percent.forecast(63), rtol=2e-3)
    unitless = [name for name in percent.params.index if not name.startswith(("mu", "omega"))]
    np.testing.assert_allclose(other.std_errors[unitless], percent.std_errors[unitless], rtol=0.03)


def test_a_bound_is_flagged_and_its_error_is_missing():
    truth = twins.example("GARCH-N")
    returns = vk.simulate("GARCH-N", truth, 2000, seed=1)["returns"].clip(-3.5, 3.5)
    fit = vk.fit(returns, "GARCH-t")
    assert fit.at_bound == ["nu"]
    assert fit.std_errors.isna().tolist() == [False] * 4 + [True]
    assert "nu is at its upper bound" in str(fit.summary())


def test_a_singular_hessian_gives_a_reason():
    """With shocks of one size, omega, alpha and beta all do the same job."""
    returns = np.random.default_rng(1).permutation(np.tile([1.0, -1.0], 200))
    fit = vk.fit(returns, "GARCH-N")
    assert fit.std_errors[["omega", "beta"]].isna().all()
    assert any("singular" in note for note in fit.notes)
    assert fit.robust_std_errors[["omega", "beta"]].isna().all()


def test_an_optimizer_that_claims_success_is_not_believed(monkeypatch, sample):
    from volkit.models.search.abreast import Batch

    def idle(self, start, *_):
        return start, np.ones(len(start.values), dtype=bool)

    monkeypatch.setattr(Batch, "climb", idle)
    with pytest.warns(vk.VolkitWarning, match="checked maximum"):
        assert not vk.fit(sample, "GARCH-t").converged


@pytest.mark.parametrize("model", ["EGARCH-N", "EGARCH-GED", "GJR-GED"])
@pytest.mark.parametrize(("first", "moving", "length"), [(0, 5, 1200), (1308, 580, 2142)])
def test_a_price_that_stops_moving_gives_a_finite_fit_or_says_why(
    model, first, moving, length, wti
):
    returns = np.append(wti.to_numpy()[first : first + moving], np.zeros(length - moving))
    try:
        with collected():
            outcome = np.isfinite(vk.fit(returns, model).loglik)
    except vk.InputError as error:
        outcome = "run of equal returns" in str(error)
    assert outcome


def test_repeated_zeros_do_not_become_a_regime(sample):
    returns = sample[:800].mask(np.random.default_rng(1).random(800) < 0.15, 0.0)
    with collected():
        fit = vk.fit(returns, "MS-GARCH-N")
    scaled = get_model("MS-GARCH-N").rescale(fit.params.to_numpy(), 1 / returns.std())
    assert not get_model("MS-GARCH-N").collapsed(scaled)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda r: r[:30], "Too few observations"),
        (lambda r: r.mask(r.index == "2008-01-02"), "missing or infinite.*2008-01-02"),
        (lambda r: r * 0 + 0.1, "constant"),
        (lambda r: vk.datasets.wti(), "look like prices"),
        (lambda r: np.log(vk.datasets.wti()) - 3.5, "look like prices"),
        (lambda r: r[::-1], "oldest to newest"),
        (lambda r: pd.concat([r, r], axis=1), "one Series"),
        (lambda r: ["a"] * 200, "must be numbers"),
    ],
)
def test_bad_returns_are_refused(change, message, sample):
    with pytest.raises(vk.InputError, match=message):
        vk.fit(change(sample), "GARCH-t")


@pytest.mark.parametrize(
    ("model", "change", "message"),
    [
        ("GARCH-t", {"nu": 2.0}, "nu must be above 2"),
        ("GARCH-N", {"omega": 0.0}, "omega must be above 0"),
        ("GARCH-N", {"alpha": 0.5}, "persistence is beyond"),
        ("GJR-N", {"gamma": -0.1}, r"alpha \+ gamma is beyond"),
        ("GARCH-N", {"gamma": 0.1}, "takes mu, omega"),
        ("MS-GARCH-N", {"p11": 1.0}, "strictly between"),
    ],
)
def test_impossible_parameters_are_refused(model, change, message):
    with pytest.raises(vk.InputError, match=message):
        vk.simulate(model, twins.example(model) | change, 10)


def test_a_misspelt_model_gets_a_suggestion(sample):
    with pytest.raises(vk.InputError, match="Did you mean 'EGARCH-t'"):
        vk.fit(sample, "EGRACH-t")


def test_summary_shows_the_estimates_as_text_and_html(sample):
    fit = vk.fit(sample.to_numpy(), "gjr-t")
    for shown in (str(fit.summary()), fit.summary()._repr_html_()):
        assert f"{fit.params.gamma:.4f}" in shown
        assert f"{fit.robust_std_errors.nu:.4f}" in shown
    assert max(map(len, str(fit.summary()).splitlines())) <= 80
