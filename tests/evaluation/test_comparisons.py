import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from arch import bootstrap as arch
from scipy import signal, stats

import volkit as vk
from volkit.evaluation.bootstrap import mean_variance, resampling_noise


def simulated(seed, means=(0, 0, 0), n=400, memory=0.3):
    noise = np.random.default_rng(seed).normal(size=(n, len(means)))
    return pd.DataFrame(signal.lfilter([1], [1, -memory], noise, axis=0) + means).add_prefix("m")


FIELD = simulated(3, (0.1, 0.0, 0.05, 0.25, 0.2, 0.6)) * [1, 1, 0.8, 1, 1, 2]


@pytest.mark.parametrize("horizon", [1, 5, 63])
def test_diebold_mariano_matches_statsmodels_hac(horizon):
    found = vk.diebold_mariano(FIELD, "m1", horizon, variance="newey-west")
    assert found.equals(vk.diebold_mariano(FIELD, "m1", lags=horizon - 1))
    for rival in found.index:
        regression = sm.OLS(FIELD["m1"] - FIELD[rival], np.ones(400))
        hac = regression.fit(cov_type="HAC", cov_kwds={"maxlags": horizon - 1})
        assert found["statistic"][rival] == pytest.approx(hac.tvalues.item())
        assert found["pvalue"][rival] == pytest.approx(hac.pvalues.item())


def test_the_corrected_test_at_one_step_is_the_paired_t_test():
    found = vk.diebold_mariano(FIELD[:15], "m0", small_sample=True).loc["m3"]
    paired = stats.ttest_rel(FIELD["m0"][:15], FIELD["m3"][:15])
    assert (found.statistic, found.pvalue) == pytest.approx((paired.statistic, paired.pvalue))


@pytest.mark.parametrize("block", [1, 2, 25])
def test_the_bootstrap_has_the_variance_that_theory_and_arch_give(block):
    values = FIELD.to_numpy()
    noise = resampling_noise(values, 20_000, block, 1)
    np.testing.assert_allclose(noise.var(axis=0), mean_variance(values, block), rtol=0.04)
    theirs = arch.StationaryBootstrap(block, values, seed=1).apply(lambda x: x.mean(axis=0), 4000)
    np.testing.assert_allclose(noise.var(axis=0), theirs.var(axis=0), rtol=0.08)


@pytest.mark.parametrize("benchmark", ["m0", "m1", "m4"])
def test_reality_check_matches_arch(benchmark):
    rivals = FIELD.drop(columns=benchmark)
    theirs = arch.SPA(FIELD[benchmark], rivals, 3, 5000, studentize=False, seed=1)
    theirs.compute()
    ours = vk.spa(FIELD, benchmark, 10_000, 3)
    assert ours.reality_check == pytest.approx(theirs.pvalues["upper"], abs=0.025)


@pytest.mark.parametrize("benchmark", ["m0", "m2", "m4"])
def test_spa_matches_hansens_recipe_on_archs_resamples(benchmark):
    d = FIELD[[benchmark]].to_numpy() - FIELD.drop(columns=benchmark).to_numpy()
    means = arch.StationaryBootstrap(2, d, seed=1).apply(lambda x: x.mean(axis=0), 5000)
    mean, error = d.mean(axis=0), means.std(axis=0)
    statistic = max((mean / error).max(), 0)
    centres = {
        "lower": np.maximum(mean, 0),
        "consistent": mean * (mean >= -error * np.sqrt(2 * np.log(np.log(len(d))))),
        "upper": mean,
    }
    ours = vk.spa(FIELD, benchmark, 10_000, 2)
    assert ours.lower <= ours.consistent <= ours.upper
    for name, centre in centres.items():
        expected = (np.maximum(((means - centre) / error).max(axis=1), 0) >= statistic).mean()
        assert getattr(ours, name) == pytest.approx(expected, abs=0.025)
    assert vk.spa_table(FIELD, 10_000, 2).loc[benchmark].to_dict() == vars(ours)


@pytest.mark.parametrize(("ours", "theirs"), [("range", "R"), ("max", "max")])
def test_confidence_set_matches_arch(ours, theirs):
    reference = arch.MCS(FIELD, 0.25, 5000, 3, method=theirs, seed=1)
    reference.compute()
    found = vk.mcs(FIELD, 0.25, 10_000, 3, method=ours)
    np.testing.assert_allclose(
        found.pvalues, reference.pvalues["Pvalue"][FIELD.columns], atol=0.025
    )
    assert found.included == sorted(reference.included)
    assert found.excluded == sorted(reference.excluded)


@pytest.mark.parametrize("method", ["range", "max"])
def test_identical_forecasts_break_nothing(method):
    doubled = FIELD.assign(best=FIELD["m1"], poor=FIELD["m3"], shifted=FIELD["m1"] + 1)
    pvalues = vk.mcs(doubled, method=method).pvalues
    assert (pvalues["best"], pvalues["poor"]) == (pvalues["m1"], pvalues["m3"])
    assert pvalues["shifted"] == 0
    same = doubled[["m1", "best"]]
    assert vk.mcs(same, method=method).pvalues.tolist() == [1, 1]
    assert vk.spa(same, "m1").consistent == vk.diebold_mariano(same, "m1")["pvalue"].item() == 1
    assert vk.spa(doubled, "shifted").upper == 0


def test_the_tests_hold_their_size_and_have_power():
    def rejections(means, count):
        rows = []
        for seed in range(count):
            losses = simulated(seed, means, memory=0.1)
            spa = vk.spa(losses, "m0", 400, 4)
            dm = vk.diebold_mariano(losses, "m0", lags=4)["pvalue"]["m1"]
            sets = [vk.mcs(losses, 0.1, 400, 4, method=m).pvalues.min() for m in ("range", "max")]
            rows.append([dm, spa.consistent, spa.reality_check, *sets])
        return (np.array(rows) < 0.1).mean(axis=0)

    np.testing.assert_allclose(rejections((0, 0, 0), 600), 0.1, atol=0.04)
    assert (rejections((0.3, 0, 0), 50) > 0.9).all()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: vk.spa(FIELD, "m9"), "Unknown benchmark"),
        (lambda: vk.spa(FIELD, "m0", reps=10**9), "reps"),
        (lambda: vk.mcs(FIELD, block=0), "block"),
        (lambda: vk.mcs(FIELD, size=25), "size"),
        (lambda: vk.mcs(FIELD[["m0"]]), "two or more models"),
        (lambda: vk.mcs(FIELD.shift()), "m0 is missing"),
        (lambda: vk.diebold_mariano(FIELD[:20], "m0", 63), "too few"),
    ],
)
def test_bad_input_is_refused(call, message):
    with pytest.raises(vk.InputError, match=message):
        call()
