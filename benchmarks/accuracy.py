"""Rolling estimates against careful cold fits: python benchmarks/accuracy.py"""

from common import machine  # isort: skip

import numpy as np
from rolling import DESIGN, RETURNS, WINDOWS

import volkit as vk
from volkit.errors import collected
from volkit.models.registry import TWELVE

JUMP = 0.1  # in alpha, beta, p11 or p22; along one maximum they move by far less in a day


def compare(model: str) -> str:
    fits = vk.rolling_forecast(RETURNS, model, cache=True, **DESIGN).fits
    switching = model.startswith("MS")
    rows = range(7, len(fits), 25) if switching else range(len(fits))
    with collected():
        cold = [
            vk.fit(WINDOWS[i], model, starts=48 if switching else 6, seed=2).loglik for i in rows
        ]
    short = np.array(cold) - fits["loglik"].to_numpy()[rows]
    limit = 0.5 if switching else 0.001
    line = (
        f"{model:<13} {(short <= limit).sum()} of {len(short)} within {limit}; worst "
        f"{short.max():.4f}"
    )
    jumps = (fits.filter(regex=r"^(alpha|beta|p\d)").diff().abs().max(axis=1) > JUMP).sum()
    return f"{line}; {jumps} jumps between modes" if switching else line


if __name__ == "__main__":
    print(machine())
    print(*vk.run_jobs(compare, [(model,) for model in TWELVE[::-1]])[::-1], sep="\n")
