"""Results and warnings on their way between processes and threads."""

import copy
import functools
import pickle
import threading
import warnings

import numpy as np
import pandas as pd
import pytest
from joblib import parallel_config

import volkit as vk
from volkit.errors import collected


def results(returns):
    """One of every kind of result, each with what a user would then ask of it."""
    with collected():
        fit, study = (
            vk.fit(returns, "GJR-t"),
            vk.rolling_forecast(returns, ["GARCH-t", "GJR-N"], 1000, 5),
        )
        losses = vk.losses(study.forecasts[5], vk.summed_ahead(returns**2, 5))
        posterior = vk.sample(returns[:100], "SV", 10, 10, 2)
        pair = study.forecasts[5]["GJR-N"], vk.summed_ahead(returns**2, 5)
        return {
            "fit": fit,
            "held": vk.fit(returns / 100, "EGARCH-t", fixed={"omega": -0.1}),
            "switching": vk.fit(returns, "MS-GARCH-N", starts=2),
            "given": vk.evaluate(returns, "GJR-t", fit.params),
            "study": study,
            "posterior": posterior,
            "filtered": vk.filter_latent(returns[:100], "SV", posterior.params),
            "hazard": vk.weibull_hazard({"stop": returns.abs() + 0.1, "event": 1}),
            "summary": fit.summary(),
            "ratio": vk.likelihood_ratio(vk.fit(returns, "GARCH-t"), fit),
            "chp": vk.chp_test(returns, reps=2),
            "spa": vk.spa(losses, "GJR-N", 50),
            "mcs": vk.mcs(losses, reps=50),
            "direction": vk.directional_accuracy(*pair),
            "regression": vk.forecast_regression(*pair),
            "priors": vk.Priors(),
        }


def read_out(result):
    shown = [repr(result)] if not hasattr(result, "_grid") else []
    for name in ("forecast", "summary", "covariance", "simulate", "risk"):
        if callable(method := getattr(result, name, None)):
            arguments = {
                "forecast": [5],
                "simulate": [3],
                "risk": getattr(result, "models", [])[:1],
            }
            shown.append(repr(method(*arguments.get(name, []))))
    for name in ("maxima", "smoothed_probabilities", "notes"):
        shown.append(repr(getattr(result, name, None)))
    return shown


def test_every_result_can_be_pickled_copied_and_sent_back(sample):
    returns = sample[:1100]
    here, sent = results(returns), vk.run_jobs(results, [(returns,)] * 2, 2)[0]
    for name, result in here.items():
        twins = pickle.loads(pickle.dumps(result)), copy.deepcopy(result), copy.copy(result)
        for twin in (*twins, sent[name]):
            assert read_out(twin) == read_out(result), name


def test_a_fit_survives_arriving_in_read_only_memory(sample):
    fit, buffers = vk.fit(sample, "EGARCH-t"), []
    head = pickle.dumps(fit, 5, buffer_callback=buffers.append)
    twin = pickle.loads(head, buffers=[bytes(buffer) for buffer in buffers])
    assert twin.robust_std_errors.equals(fit.robust_std_errors)


def test_a_study_from_before_the_tags_gets_them(sample):
    study = vk.rolling_forecast(sample, "GARCH-N", 2380, 5)
    study.forecasts[5].attrs.clear()
    del study.fits["near_tie"]
    restored = pickle.loads(pickle.dumps(study))
    assert restored.forecasts[5].attrs["horizon"] == 5
    assert "0 failed fits>" in repr(restored)


def job_that_warns(number, meeting=None):
    """The jobs overlap, and some end while others are yet to warn."""
    if meeting:
        meeting.wait(30)
    threading.Event().wait(0.03 * (number % 4))
    with collected():
        vk.log_returns([1.0, np.nan, np.nan, 2.0])
    vk.log_returns(pd.Series([1.0, np.nan, 2.0], range(number, number + 3)))
    warnings.warn(f"own {number}", vk.VolkitWarning, stacklevel=1)
    return number


def heard(run):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        hook, filters = warnings.showwarning, list(warnings.filters)
        assert run() == list(range(8))
        assert warnings.showwarning is hook
        assert [f for f in warnings.filters if f[2] is vk.VolkitWarning] == [
            f for f in filters if f[2] is vk.VolkitWarning
        ]
    return [str(w.message) for w in caught if w.category is vk.VolkitWarning]


EXPECTED = [
    text
    for i in range(8)
    for text in (f"Skipped 1 missing price, the first at position {i + 1}.", f"own {i}")
]


def test_warnings_arrive_from_threads_once_and_in_order():
    job = functools.partial(job_that_warns, meeting=threading.Barrier(4))
    with parallel_config(backend="threading"):
        assert heard(lambda: vk.run_jobs(job, [(i,) for i in range(8)], 4)) == EXPECTED


@pytest.mark.parametrize("processes", [False, True])
def test_warnings_arrive_from_threaded_dask_workers(processes):
    distributed = pytest.importorskip("distributed")
    options = dict(host="127.0.0.1", scheduler_port=0, dashboard_address=None, protocol="tcp")
    with (
        distributed.LocalCluster(
            n_workers=1, threads_per_worker=4, processes=processes, **options
        ) as local,
        vk.cluster(local.scheduler_address),
    ):
        assert heard(lambda: vk.run_jobs(job_that_warns, [(i,) for i in range(8)])) == EXPECTED
