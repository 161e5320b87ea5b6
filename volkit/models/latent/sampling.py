"""Bayesian estimation of SV, MS and MSSV."""

from collections.abc import Callable, Iterable, Mapping

import numpy as np
import pandas as pd
from tqdm import tqdm

from volkit.cache import CacheOption, cached
from volkit.data.kinds import SeriesLike
from volkit.errors import InputError, one_of, warn, whole_number
from volkit.models.kernels.compiled import Array, require_compiler
from volkit.models.latent import spec
from volkit.models.latent.chain import Chain, dispersed_start
from volkit.models.latent.grid import checked_sample
from volkit.models.latent.leaps import Leaper
from volkit.models.latent.posterior import MAX_RHAT, MIN_ESS, Posterior
from volkit.models.simulation import generator

DEFAULT_DRAWS = {"SV": 1000, "MS": 2500, "MSSV": 3000}
MAX_DRAWS = 10_000_000


def sample(
    returns: SeriesLike,
    model: str = "SV",
    draws: int | None = None,
    warmup: int = 1000,
    chains: int = 4,
    seed: int = 1,
    *,
    priors: spec.Priors | Mapping[str, tuple[float, float]] | None = None,
    start: Mapping[str, float] | pd.Series | None = None,
    progress: bool | None = None,
    cache: CacheOption = False,
) -> Posterior:
    """Draw from the posterior of stochastic volatility, Markov switching, or both.

    Each has an AR(1) mean. The log variances and the regimes are drawn in whole blocks, and their
    parameters with those blocks integrated out. A warning says if the chains have not converged.
    If over 3% of the returns are zero, or five in a row, those days are left out.

    Args:
        returns: a Series or an array, oldest first, in any units.
        model: `"SV"`, `"MS"` or `"MSSV"`.
        draws: kept from each chain; by default 1,000 for SV, 2,500 for MS and 3,000 for MSSV.
        warmup: thrown away from each chain, and used to tune it.
        chains: two or more. They start far apart.
        priors: a `vk.Priors`, or a dict of the priors to change.
        start: parameters by name, at which every chain is to start.
        progress: whether to show a bar; by default, only in a terminal.
        cache: True or a folder, to keep the draws on disk and reuse them.

    References: Vo (2009), Energy Economics 31, 779-788. Kim, Shephard and Chib (1998), Review of
    Economic Studies 65, 361-393.
    """
    model = one_of("model", model, spec.LATENT_MODELS)
    (series, traded), beliefs = checked_sample(returns, model), spec.Priors.of(priors)
    chains, warmup = (
        whole_number("chains", chains, 2, 64),
        whole_number("warmup", warmup, 0, MAX_DRAWS),
    )
    draws = whole_number(
        "draws", DEFAULT_DRAWS[model] if draws is None else draws, 10, MAX_DRAWS // chains
    )
    origin = None if start is None else spec.unnamed(model, start)
    if origin is not None and model != "SV" and not origin[spec.GAP]:
        raise InputError("The two regimes must differ at the start.")

    def compute() -> dict[str, Array]:
        hidden = None if progress is None else not progress
        with tqdm(total=chains * (warmup + draws), desc=model, disable=hidden, leave=False) as bar:
            return run_chains(
                series.to_numpy(),
                model,
                (chains, warmup, draws),
                beliefs,
                (seed,),
                origin,
                bar.update,
            )

    settings = chains, warmup, draws, seed, beliefs, None if origin is None else origin.tolist()
    found = cached(cache, model, series.to_numpy(), settings, compute)
    posterior = Posterior(model, series, found["draws"], found["paths"], beliefs, traded)
    if posterior.unconverged:
        worst = posterior.summary().loc[posterior.unconverged]
        warn(
            f"{model} has not converged for {', '.join(worst.index)}: R-hat reaches "
            f"{worst['rhat'].max():.3f} (under {MAX_RHAT} is wanted), with as few as "
            f"{worst['ess'].min():.0f} effective draws ({MIN_ESS} are wanted). Take more draws."
        )
    return posterior


def run_chains(
    returns: Array,
    model: str,
    sizes: tuple[int, int, int],
    priors: spec.Priors,
    seeds: tuple[int, ...],
    origin: Array | None = None,
    advance: Callable[[int], object] = lambda count: None,
    leaps: bool = True,
) -> dict[str, Array]:
    """The `draws` by chain, and the mean `paths`. `sizes` is chains, warm-up and draws."""
    require_compiler()
    count, warmup, draws = sizes
    scale = float(returns.std())

    def started(kind: str, number: int, given: Array | None) -> Chain:
        rng = generator(*seeds, number)
        theta = dispersed_start(kind, rng) if given is None else spec.rescaled(given, 1 / scale)
        return Chain(returns / scale, theta, priors.table(), rng)

    def gathered(batches: Iterable[Array]) -> Array:
        kept = [np.empty((0, 8))]
        for batch in batches:
            advance(len(batch))
            kept.append(batch)
        return np.concatenate(kept)

    chains, leaper = [started(model, number, origin) for number in range(count)], None
    warm_ups = [gathered(chain.warm_up(warmup))[warmup // 2 :] for chain in chains]
    if model == "MSSV" and leaps and warmup >= 100:
        pilot = np.concatenate(list(started("SV", count, None).warm_up(warmup)))[warmup // 2 :]
        leaper = Leaper(warm_ups, pilot, priors.table())
    kept = np.array([gathered(chain.run(draws, leaper)) for chain in chains])
    sums = [chain.sums / draws for chain in chains]
    return {
        "draws": spec.rescaled(kept, scale),
        "paths": np.mean(sums, axis=0) * np.array([[scale], [scale**2], [1.0]]),
    }
