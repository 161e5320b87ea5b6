import numpy as np
import pytest
from scipy import stats

import volkit as vk
from volkit.errors import collected


@pytest.fixture(scope="module")
def fit(wti):
    returns = wti["2008":"2014"]
    regressors = {"size": returns.abs(), "square": returns**2}

    def fitted(model, regressor=None, **options):
        with collected():
            return vk.fit(returns, model, regressor=regressors.get(regressor), starts=4, **options)

    return fitted


@pytest.mark.parametrize(
    ("narrow", "wide", "reason"),
    [
        (dict(model="GARCH-N"), dict(model="EGARCH-t"), "variance equations differ"),
        (dict(model="GARCH-GED"), dict(model="GJR-t"), "densities differ"),
        (dict(model="GARCH-N"), dict(model="MS-GARCH-N"), "chp_test"),
        (dict(model="GARCH-t"), dict(model="CGARCH-t"), "not identified"),
        (dict(model="CGARCH-t", fixed={"alpha": 0}), dict(model="CGARCH-t"), "beta is not"),
        (dict(model="GARCH-GED"), dict(model="GARCH-skewt"), "densities differ"),
        (dict(model="GARCH-N"), dict(model="GJR-t", mean="zero"), "holds mu at 0"),
        (dict(model="GARCH-N"), dict(model="GJR-t", fixed={"nu": 8}), "holds nu at 8"),
        (dict(model="GARCH-N"), dict(model="GJR-t", initial_variance=5.0), "initial_variance"),
        (
            dict(model="GARCH-N", regressor="square"),
            dict(model="GJR-t", regressor="size"),
            "regressors",
        ),
        (
            dict(model="GARCH-N", fixed={"alpha": 0, "beta": 0}),
            dict(model="GARCH-N"),
            "not identified",
        ),
    ],
)
def test_a_test_that_does_not_apply_says_so(fit, narrow, wide, reason):
    fits = fit(**narrow), fit(**wide)
    with pytest.warns(vk.VolkitWarning, match=reason):
        test = vk.likelihood_ratio(*fits)
    assert np.isnan(test.pvalue)
    assert test.statistic == pytest.approx(2 * (fits[1].loglik - fits[0].loglik))
    assert reason in test.notes[0]


@pytest.mark.parametrize(
    ("narrow", "wide", "df", "on_boundary"),
    [
        (dict(model="GARCH-t"), dict(model="GJR-t"), 1, False),
        (dict(model="GJR-t"), dict(model="GJR-skewt"), 1, False),
        (dict(model="GARCH-N"), dict(model="GARCH-skewt"), 2, True),
        (dict(model="GARCH-N"), dict(model="GJR-GED"), 2, False),
        (dict(model="EGARCH-N"), dict(model="EGARCH-t"), 1, True),
        (dict(model="GARCH-t", mean="zero"), dict(model="GARCH-t", mean="ar1"), 2, False),
        (dict(model="GARCH-t"), dict(model="GARCH-t", regressor="size"), 1, False),
        (dict(model="GARCH-N"), dict(model="GJR-GED", fixed={"nu": 2}), 1, False),
        (dict(model="RiskMetrics-t"), dict(model="GARCH-t"), 4, True),
        (dict(model="GARCH-t", fixed={"beta": 0}), dict(model="GARCH-t"), 1, True),
    ],
)
def test_nested_pairs_get_their_degrees_of_freedom(fit, narrow, wide, df, on_boundary):
    test = vk.likelihood_ratio(fit(**narrow), fit(**wide))
    assert (test.df, test.on_boundary) == (df, on_boundary)
    assert test.pvalue == pytest.approx(stats.chi2.sf(test.statistic, df))


def test_a_unit_root_has_no_chi_squared_law():
    walk = np.random.default_rng(2).standard_normal(1200).cumsum()
    with collected():
        fits = [vk.fit(walk - walk.mean(), mean="ar1", fixed=held) for held in ({"rho": 1}, {})]
    with pytest.warns(vk.VolkitWarning, match="unit root"):
        assert np.isnan(vk.likelihood_ratio(*fits).pvalue)


def test_fat_tails_under_a_normal_likelihood_are_allowed_for(fit):
    narrow = fit("GARCH-N")
    test, plain = (vk.likelihood_ratio(narrow, fit("GJR-N"), robust=r) for r in (True, False))
    scale = (stats.kurtosis(narrow.std_residuals, fisher=False) - 1) / 2
    assert test.pvalue == pytest.approx(stats.chi2.sf(plain.statistic / scale, 1))
    assert plain.pvalue == pytest.approx(stats.chi2.sf(plain.statistic, 1))
    assert "kurtosis" in plain.notes[0]
    assert not vk.likelihood_ratio(narrow, fit("GARCH-GED")).notes
    assert "Fat tails alone" in vk.chp_test(narrow.returns, reps=0, errors="normal").notes[0]
    assert not vk.chp_test(narrow.returns, reps=0).notes
