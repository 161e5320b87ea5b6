"""Ctrl-C and kills, in parallel jobs, in the compiler and in a command."""

import os
import signal
import sys
import time
from subprocess import PIPE

import numba
import psutil
import pytest
from numba.core import event
from programs import POSIX_ONLY, SPIN, Program

import volkit as vk
from volkit.lifeline import Lifeline
from volkit.models.kernels.pipelines import Whole

STUCK_JOBS = f"""
import os, psutil, volkit as vk

def stick():
    os.mkdir(str(os.getpid()))
    {SPIN}

try:
    vk.run_jobs(stick, [()] * 4, 2)
except KeyboardInterrupt:
    assert not any(psutil.pid_exists(int(name)) for name in os.listdir())
    assert vk.run_jobs(abs, [(-1,), (-2,)], 2) == [1, 2]
    raise SystemExit(7)
"""


@POSIX_ONLY
@pytest.mark.slow
def test_ctrl_c_stops_stuck_workers_and_the_next_call_works(tmp_path):
    with Program("-c", STUCK_JOBS, cwd=tmp_path) as program:
        program.wait_until(lambda: len(os.listdir(tmp_path)) == 2)
        program.process.send_signal(signal.SIGINT)
        assert program.outcome(60) == (7, "")
        program.assert_nothing_is_left()


@POSIX_ONLY
@pytest.mark.slow
def test_a_killed_program_leaves_no_worker(tmp_path):
    with Program("-c", STUCK_JOBS, cwd=tmp_path) as program:
        program.wait_until(lambda: len(os.listdir(tmp_path)) == 2)
        program.process.kill()
        program.assert_nothing_is_left()


def test_ctrl_c_between_two_results_stops_the_workers_too():
    def job(seconds):
        time.sleep(seconds)

    def interrupt():
        workers.extend(p for p in psutil.Process().children() if "LokyProcess" in str(p.cmdline()))
        raise KeyboardInterrupt

    workers = []
    # The exception is kept, as a notebook keeps it, so nothing is left to the garbage collector.
    with pytest.raises(KeyboardInterrupt) as _kept:
        vk.run_jobs(job, [(0,), (60,)], 2, interrupt)
    assert workers
    assert not any(worker.is_running() for worker in workers)


@POSIX_ONLY
def test_a_lifeline_ends_its_own_orphans_and_nothing_else():
    orphan = ["sh", "-c", "trap '' TERM; sleep 60 & echo $!"]
    with Lifeline() as other:
        bystander = other.start([sys.executable, "-c", "import time; time.sleep(60)"])
        with Lifeline() as lifeline, lifeline.start(orphan, stdout=PIPE) as parent:
            left = psutil.Process(int(parent.stdout.readline()))
        assert not left.is_running() or left.status() == psutil.STATUS_ZOMBIE
        assert bystander.poll() is None
    assert bystander.wait(5) == -signal.SIGTERM
    with pytest.raises(RuntimeError, match="closed"):
        other.start(orphan)


@POSIX_ONLY
def test_a_fork_does_not_keep_a_lifeline_open():
    code = """import os, time
from volkit.lifeline import Lifeline
with Lifeline():
    if not os.fork():
        time.sleep(60)"""
    with Program("-c", code) as program:
        assert program.outcome() == (0, "")


@pytest.mark.parametrize("moment", ["numba:compile", "numba:llvm_lock"])
def test_ctrl_c_in_a_finalizer_stops_the_compiler_which_then_works_again(moment):
    class Finalized:
        def __del__(self):
            signal.raise_signal(signal.SIGINT)

    class Pressing(event.Listener):
        def on_start(self, _):
            doomed.clear()

        def on_end(self, _):
            pass

    doomed, usual = [Finalized()], signal.getsignal(signal.SIGINT)
    double = numba.njit(pipeline_class=Whole)(lambda x: 2 * x)
    with event.install_listener(moment, Pressing()), pytest.raises(KeyboardInterrupt):
        double(1)
    assert not double.signatures  # it did not run on to the end
    assert signal.getsignal(signal.SIGINT) is usual
    assert double(2) == 4


@POSIX_ONLY
@pytest.mark.parametrize("reaction", ["time.sleep(60)", "raise ImportError"])
def test_a_command_ends_on_ctrl_c_whatever_a_library_makes_of_it(reaction):
    code = f"""import signal, time
from volkit.cli import app, main

@app.command()
def deaf():
    try:
        signal.raise_signal(signal.SIGINT)
    except KeyboardInterrupt:
        {reaction}

main(["deaf"])"""
    with Program("-c", code) as program:
        assert program.outcome() == (130, "")
