import os
import subprocess
import sys

FIT = """
import volkit as vk
fit = vk.fit(vk.log_returns(vk.datasets.wti())[-600:], "GARCH-t")
print(fit.params.tolist(), fit.std_errors.tolist(), fit.loglik)
"""


def test_kernels_just_compiled_and_kernels_from_disk_agree_to_the_last_bit(tmp_path):
    def run():
        env = os.environ | {"VOLKIT_CACHE": str(tmp_path)}
        return subprocess.run([sys.executable, "-c", FIT], env=env, check=True, capture_output=True)

    compiled = run().stdout
    assert list(tmp_path.glob("kernels/**/*.nbc"))
    assert compiled.startswith(b"[")
    assert run().stdout == compiled
