"""The worker takes over its process's environment and stderr, so each test gives it a process."""

import socket

import nbformat
import pytest
from joblib.externals.loky import ProcessPoolExecutor

from volkit.builder import forked_kernels, worker


def run(code, folder, clashes, limit=worker.KERNEL_STARTS):
    """Why the notebook stopped, and how many kernels were started."""

    def job():
        from jupyter_client.connect import LocalPortCache

        usual, picked = LocalPortCache.find_available_port, []

        def pick(cache, ip):
            picked.append(usual(cache, ip))
            start, channel = divmod(len(picked) - 1, 5)
            return rival.getsockname()[1] if start < clashes and channel == 0 else picked[-1]

        LocalPortCache.find_available_port, worker.KERNEL_STARTS = pick, limit
        notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(code)])
        notebook.metadata.kernelspec = dict(name="python3", display_name="", language="python")
        with socket.create_server(("127.0.0.1", 0)) as rival:
            return worker.run_notebook(notebook, {}, folder)[1], len(picked) // 5

    with ProcessPoolExecutor(1) as pool:
        return pool.submit(job).result()


def test_a_kernel_is_replaced_if_its_port_was_taken_and_not_if_it_dies_in_a_cell(tmp_path):
    code = "import os\nwith open('runs', 'a') as file: file.write('once')\nos._exit(1)"
    failure, starts = run(code, tmp_path, clashes=1)
    assert (starts, (tmp_path / "runs").read_text()) == (2, "once")
    assert "DeadKernelError" in failure


def test_a_kernel_that_never_starts_is_given_up_with_its_reason(tmp_path):
    failure, starts = run("pass", tmp_path, clashes=99, limit=1)
    assert starts == 1
    assert "ZMQError" in failure


@pytest.mark.slow
@pytest.mark.skipif(not forked_kernels.AVAILABLE, reason="kernels are forked only on Linux")
def test_forked_kernels_start_warm_and_alike_and_the_server_may_fail(tmp_path):
    code = """import sys
print("numba" in sys.modules, hasattr(sys, "touched"), end="")
sys.touched = True"""

    def job():
        notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(code)])
        notebook.metadata.kernelspec = dict(name="python3", display_name="", language="python")
        printed = []
        for number in range(3):
            if number == 2:
                forked_kernels._server().kill()
            done, _ = worker.run_notebook(notebook, {}, tmp_path)
            printed.append(done.cells[0].outputs[0].text)
        return printed

    with ProcessPoolExecutor(1) as pool:
        assert pool.submit(job).result() == ["True False", "True False", "False False"]
