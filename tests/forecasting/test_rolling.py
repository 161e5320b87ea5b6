import numpy as np
import pandas as pd
import pytest
import twins

import volkit as vk
from volkit.errors import collected

PAPER = dict(window=2388, start="2013-01-02", end="2014-12-31")


@pytest.mark.parametrize("model", twins.SINGLE)
def test_every_window_matches_a_cold_fit(model, wti):
    study = vk.rolling_forecast(wti, [model], **PAPER)
    assert len(study.fits) == 504
    assert study.fits["converged"].all()
    for row in study.fits.itertuples():
        before = wti.index.get_loc(row.date)
        cold = vk.fit(wti.iloc[before - 2388 : before], model)
        assert row.loglik > cold.loglik - 0.001
        if row.Index % 50 == 0:
            for h, forecasts in study.forecasts.items():
                assert forecasts[model][row.date] == pytest.approx(cold.forecast(h).sum(), rel=3e-3)


def test_switching_forecasts_come_from_the_recorded_estimates(wti):
    with collected():
        first = vk.fit(wti[:"2012"][-600:], "MS-GARCH-t")
    study = vk.rolling_forecast(wti, "MS-GARCH-t", 600, [1, 10], "2013-01-02", "2013-01-31")
    assert study.fits["loglik"][0] == pytest.approx(first.loglik, abs=1e-3)
    for _, row in study.fits.iterrows():
        before = wti.index.get_loc(row["date"])
        run = vk.evaluate(wti.iloc[before - 600 : before], "MS-GARCH-t", row[first.params.index])
        assert run.loglik == pytest.approx(row["loglik"], abs=1e-6)
        assert study.forecasts[10]["MS-GARCH-t"][row["date"]] == pytest.approx(
            run.forecast(10).sum()
        )
        assert run.regimes["sigma"].is_monotonic_increasing


def test_the_future_changes_no_earlier_forecast(wti):
    design = dict(window=400, start="2013-01-02", end="2013-02-14")
    models = ["GARCH-t", "EGARCH-GED", "GJR-N", "MS-GARCH-N"]
    changed = wti.where(wti.index < "2013-01-24", -5 * wti)
    with collected():
        one, two = (vk.rolling_forecast(returns, models, **design) for returns in (wti, changed))
    for h in one.horizons:
        before, after = one.forecasts[h], two.forecasts[h]
        pd.testing.assert_frame_equal(before[:"2013-01-24"], after[:"2013-01-24"], check_exact=True)
        assert (before.loc["2013-01-25"] != after.loc["2013-01-25"]).all()


def test_results_do_not_depend_on_the_workers(wti):
    design = dict(models=["GJR-t", "MS-GARCH-N"], window=400, start="2013-01-02", end="2013-01-20")
    one = vk.rolling_forecast(wti, **design)
    two = vk.rolling_forecast(wti, n_jobs=2, **design)
    pd.testing.assert_frame_equal(one.fits, two.fits, check_exact=True)
    pd.testing.assert_frame_equal(one.forecasts[63], two.forecasts[63], check_exact=True)


def test_a_stalled_window_is_retried(monkeypatch, wti):
    design = dict(models="GARCH-t", window=1000, start="2013-01-02", end="2013-01-15")
    usual = vk.rolling_forecast(wti, **design)
    monkeypatch.setattr("volkit.models.search.ascent.track", lambda *_: 0)
    stalled = vk.rolling_forecast(wti, **design)
    assert set(stalled.fits["status"]) == {"retried"}
    np.testing.assert_allclose(stalled.fits["loglik"], usual.fits["loglik"], atol=1e-3)


@pytest.mark.parametrize("model", ["GARCH-t", "EGARCH-N"])
def test_a_failed_window_is_recorded_and_announced(model, wti):
    """A market that stays shut for longer than the window."""
    returns = np.concatenate([wti[:150], np.zeros(110), wti[150:300]])
    with collected() as warnings:
        study = vk.rolling_forecast(returns, model, window=100, horizons=5)
    assert "exactly zero" in warnings[0]
    assert "windows failed" in warnings[1]
    fits = study.fits.set_index("date")
    assert set(fits["status"].loc[250:260]) == {"failed"}
    assert not fits["converged"].loc[250:260].any()
    assert fits["converged"].iloc[[0, -1]].all()
    assert (study.forecasts[5][model][fits["converged"]] > 0).all()


def test_starting_values_keep_to_one_maximum(sample, wti):
    lower = vk.fit(sample, "MS-GARCH-t").maxima.iloc[2]
    study = vk.rolling_forecast(
        wti,
        "MS-GARCH-t",
        2388,
        1,
        "2013-01-02",
        "2013-01-04",
        starting_values={"MS-GARCH-t": lower[3:]},
    )
    assert study.fits["loglik"][0] == pytest.approx(lower["loglik"], abs=0.01)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (dict(window=9000, start="2013"), "needs that many returns"),
        (dict(window=50), "window for GARCH-t"),
        (dict(window=500, start="2030"), "no day to forecast"),
        (dict(window=500, start="soon"), "must be dates"),
        (dict(window=500, horizons=[0]), "horizon"),
        (dict(window=500, models=[]), "empty"),
        ({}, "Give a window"),
    ],
)
def test_bad_designs_are_refused(options, message, wti):
    with pytest.raises(vk.InputError, match=message):
        vk.rolling_forecast(wti, **{"models": "GARCH-t"} | options)


@pytest.mark.parametrize("start", ["no-omega", "presample", 40.0])
@pytest.mark.parametrize("window", [400, 2388])
def test_every_window_takes_the_first_variance(start, window, wti, tmp_path):
    design = wti, "GJR-t", window, 21, "2013-01-02", "2013-01-15", 1, tmp_path
    usual = vk.rolling_forecast(*design)  # which the cache must not hand out again
    study = vk.rolling_forecast(*design, initial_variance=start)
    with collected():
        cold = vk.fit(wti[:"2013-01-14"][-window:], "GJR-t", initial_variance=start)
    assert study.fits["loglik"].iloc[-1] == pytest.approx(cold.loglik, abs=1e-3)
    assert study.forecasts[21].iloc[-1, 0] == pytest.approx(cold.forecast(21).sum(), rel=5e-3)
    assert not study.fits["loglik"].equals(usual.fits["loglik"])


@pytest.mark.parametrize(
    ("model", "start", "message"),
    [("SV", "no-omega", "no first variance"), ("GARCH-t", "no-omga", "no-omega")],
)
def test_a_first_variance_that_cannot_apply_is_refused(model, start, message, wti):
    with pytest.raises(vk.InputError, match=message):
        vk.rolling_forecast(wti, model, 500, initial_variance=start)
