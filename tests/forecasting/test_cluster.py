import os
import socket
import threading
import time

import pandas as pd
import psutil
import pytest

import volkit as vk

distributed = pytest.importorskip("distributed")


def test_a_cluster_that_loses_a_worker_gives_the_same_numbers(sample):
    def work(n_jobs):
        models = ["GARCH-t", "EGARCH-t", "GJR-GED", "MS-GARCH-N"]
        study = vk.rolling_forecast(sample.iloc[:660], models, 600, [1, 5], n_jobs=n_jobs)
        return study.forecasts[5], vk.chp_test(sample.iloc[:600], reps=120, n_jobs=n_jobs).draws

    expected, killed = work(1), []
    options = dict(host="127.0.0.1", scheduler_port=0, dashboard_address=None, threads_per_worker=1)
    with distributed.LocalCluster(n_workers=2, **options) as local, local.get_client() as client:
        pids = client.run(os.getpid)

        def kill_a_busy_worker():
            for _ in range(6000):
                if busy := [address for address, tasks in client.processing().items() if tasks]:
                    killed.append(pids[busy[0]])
                    return psutil.Process(killed[0]).kill()
                time.sleep(0.01)

        killer = threading.Thread(target=kill_a_busy_worker)
        killer.start()
        with vk.cluster(local.scheduler_address):
            found = work(-1)
        killer.join()
    assert killed
    for ours, theirs in zip(expected, found, strict=True):
        pd.testing.assert_frame_equal(ours, theirs, check_exact=True)


def test_a_scheduler_that_does_not_answer_is_an_input_error(monkeypatch):
    monkeypatch.setattr("volkit.parallel.CONNECT_SECONDS", 0.3)
    with socket.socket() as own:
        own.bind(("127.0.0.1", 0))
        with (
            pytest.raises(vk.InputError, match="No Dask scheduler"),
            vk.cluster(f"127.0.0.1:{own.getsockname()[1]}"),
        ):
            pass
