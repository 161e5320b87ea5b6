import numpy as np
import pytest
import twins

import volkit as vk
from volkit.errors import collected


@pytest.fixture(scope="module")
def monthly():
    return vk.log_returns(vk.datasets.wti()[:"2014"].resample("MS").mean())


@pytest.mark.parametrize("model", [*twins.SINGLE, "MS-GARCH-N"])
def test_a_short_window_is_the_fit_itself(model, monthly):
    returns, mean = (
        monthly[60 : 60 + 209 + (4 if "MS" in model else 16)],
        "constant" if "MS" in model else "ar1",
    )
    with collected():
        study = vk.rolling_forecast(returns, model, 209, [1, 3], mean=mean)
        for w, row in study.fits.iterrows():
            fit = vk.fit(returns[w : w + 209], model, mean=mean)
            assert (row["status"], row["near_tie"]) == ("searched", bool(fit.near_tie))
            assert row["loglik"] == pytest.approx(fit.loglik, abs=1e-8)
            assert study.forecasts[3][model].iloc[w] == pytest.approx(fit.forecast(3).sum())


@pytest.mark.parametrize("model", ["GJR-N", "GJR-t", "EGARCH-t"])
def test_the_usual_search_finds_what_a_long_one_finds(model, monthly):
    with collected():
        found = np.array(
            [
                [vk.fit(monthly[w : w + 209], model, mean="ar1", **o).loglik for o in options]
                for w in range(0, 138, 6)
                for options in [({"starts": 3}, {}, {"starts": 150, "seed": 2})]
            ]
        )
    assert (found[:, 1] > found[:, 2] - 0.01).all()
    assert model == "EGARCH-t" or (found[:, 0] < found[:, 1] - 0.1).any()


def test_a_near_tie_is_told_and_is_real(sample):
    returns = sample[:500]
    with pytest.warns(vk.VolkitWarning, match="two maxima nearly tie"):
        fit = vk.fit(returns, "GARCH-N")
    assert "nearly tie" in str(fit.summary())
    second = fit.maxima.iloc[1][fit.params.index]
    assert abs(second["beta"] - fit.params["beta"]) > 0.1
    loglik = twins.single_regime(returns.to_numpy(), "GARCH-N", dict(second))[0].sum()
    assert f"only {fit.loglik - loglik:.2f} lower" in fit.near_tie
    assert "1 near tie" in repr(vk.rolling_forecast(sample[:501], "GARCH-N", 500, 1))
    assert not vk.fit(sample, "GARCH-N").near_tie
