import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from scipy import stats

import volkit as vk


def simulated(rng, pads=60, each=8, frailty=0.0):
    """Spells with shape 1.4 and slope 0.5. Some enter late, and some are censored."""
    pad = np.repeat(np.arange(pads), each)
    x = rng.standard_normal(pads)[pad] + 0.3 * rng.standard_normal(len(pad))
    start = rng.choice([0, 0.3], len(pad))
    # Spells of a pad share their luck, and each alone is still a Weibull.
    luck = frailty * rng.standard_normal(pads)[pad] + np.sqrt(1 - frailty**2) * rng.standard_normal(
        len(pad)
    )
    stop = (start**1.4 - stats.norm.logcdf(luck) / np.exp(0.5 * x - 0.2)) ** (1 / 1.4)
    return pd.DataFrame(dict(pad=pad, x=x, start=start, stop=stop.clip(max=2), event=stop < 2))


def test_the_fit_agrees_with_a_poisson_regression():
    rows = simulated(np.random.default_rng(0))
    ours = vk.weibull_hazard(rows, ["x"], None)

    def profile(p):
        # An array: given a Series here, statsmodels 0.14.2 mislabels the estimates.
        exposure = (rows["stop"] ** p - rows["start"] ** p).to_numpy()
        fit = sm.GLM(
            rows["event"] * 1, sm.add_constant(rows["x"]), sm.families.Poisson(), exposure=exposure
        ).fit()
        return fit.params, fit.llf + rows["event"] @ np.log(p * rows["stop"] ** (p - 1) / exposure)

    params, loglik = profile(ours.shape)
    assert ours.params[["constant", "x"]].tolist() == pytest.approx(params.tolist())
    assert ours.loglik == pytest.approx(loglik)
    up, down = (profile(ours.shape * np.exp(step))[1] for step in (1e-3, -1e-3))
    assert up == pytest.approx(down, abs=1e-5)
    assert ours.std_errors["log_shape"] == pytest.approx(
        1e-3 / np.sqrt(2 * loglik - up - down), rel=1e-3
    )


def test_clustered_intervals_cover_and_plain_ones_do_not():
    rng, covered = np.random.default_rng(1), []
    for _ in range(300):
        rows = simulated(rng, pads=100, frailty=0.7)
        fits = vk.weibull_hazard(rows, ["x"]), vk.weibull_hazard(rows, ["x"], None)
        covered.append([abs(fit.params["x"] - 0.5) < 1.96 * fit.std_errors["x"] for fit in fits])
    clustered, plain = np.mean(covered, axis=0)
    assert plain < 0.8 < 0.91 < clustered < 0.98


def test_the_jackknife_agrees_with_fits_that_leave_out_each_pad():
    rows = simulated(np.random.default_rng(2), pads=25, frailty=0.5)
    fit = vk.weibull_hazard(rows, ["x"])
    without = [vk.weibull_hazard(rows[rows["pad"] != pad], ["x"], None) for pad in set(rows["pad"])]
    moves = pd.DataFrame([other.params - fit.params for other in without])
    np.testing.assert_allclose(fit.std_errors, np.sqrt(24 * (moves**2).mean()), rtol=0.05)
    ratio = fit.params["x"] / fit.std_errors["x"]
    assert fit.summary()["pvalue"]["x"] == pytest.approx(2 * stats.t.sf(abs(ratio), 24))


def test_idle_covariates_and_few_clusters_are_announced():
    rows = simulated(np.random.default_rng(0), pads=4).eval("twice = 2 * x + 1").assign(flat=3)
    with pytest.warns(vk.VolkitWarning) as caught:
        fit = vk.weibull_hazard(rows, ["x", "twice", "flat"], "pad")
    assert [str(w.message)[:19] for w in caught] == ["Dropped twice, flat", "4 clusters cannot s"]
    assert fit.summary()["pvalue"].isna().all()
    assert fit.loglik == pytest.approx(vk.weibull_hazard(rows, ["x"], None).loglik)
    with pytest.raises(vk.InputError, match="start < stop"):
        vk.weibull_hazard(rows.assign(start=5))


def test_spells_follow_the_stated_rules():
    dates = pd.to_datetime(["1999-12-22", "2000-01-11", "2000-01-11", "2000-03-01", "2000-02-10"])
    wells = pd.DataFrame({"date": dates, "pad": [*"AAAA", "B"]})
    whole = vk.spells(wells, "2000-01-01", "2000-03-30", by_month=False).sort_values(
        ["pad", "spell"]
    )
    days = (whole[["start", "stop"]] * 365.25 / 12).round().to_numpy().tolist()
    assert days == [[10, 20], [0, 50], [0, 30], [0, 50]]
    assert whole["event"].tolist() == [True, True, False, False]
    calendar = vk.spells(wells, "2000-01-01", "2000-03-30", "calendar", by_month=False)
    assert sorted((calendar["stop"] * 365.25 / 12).round()) == [10, 60, 90, 90]


@pytest.mark.parametrize("clock", ["reset", "calendar"])
def test_cutting_spells_by_month_changes_no_estimate(clock):
    rng = np.random.default_rng(2)
    dates = pd.Timestamp("2000") + pd.to_timedelta(rng.integers(0, 2000, 300), "D")
    wells = pd.DataFrame({"date": dates, "pad": rng.integers(0, 20, 300)})
    cut, whole = (
        vk.weibull_hazard(vk.spells(wells, "2001", "2004-12-31", clock, by)) for by in (True, False)
    )
    assert cut.params.tolist() == pytest.approx(whole.params.tolist())


def test_pads_sidetracks_and_laterals_are_read_from_alaskan_names(tmp_path):
    file = tmp_path / "wells.csv"
    names = [
        "KUPARUK RIV UNIT 3N-14",
        "KUPARUK RIV UNIT 3N-14A",
        "KUPARUK RIV UNIT 3N-14AL1",
        "PRUDHOE BAY UNIT L-01L2",
        "WILDCAT 1",
    ]
    file.write_text(
        "Well Name,Date\n" + "".join(f"{n},2005-01-1{i}\n" for i, n in enumerate(names))
    )
    with pytest.warns(vk.VolkitWarning, match="left out 1 well"):
        wells = vk.read_wells(file)
    assert wells[["pad", "sidetrack", "lateral"]].to_numpy().tolist() == [
        ["3N", False, False],
        ["3N", True, False],
        ["3N", True, True],
        ["L", False, True],
    ]


def test_any_list_is_read_through_column_options(tmp_path):
    file = tmp_path / "wells.csv"
    file.write_text("Site;Spud;Done\n007;13.01.2005;20.02.2005\n7;14.01.2005;21.02.2005\n")
    wells = vk.read_wells(file, pad_column="Site", date_column="Spud")
    assert wells["pad"].tolist() == ["007", "7"]
    assert wells["date"].dt.day.tolist() == [13, 14]
    with pytest.raises(vk.InputError, match="pad_column"):
        vk.read_wells(file, date_column="Spud")
