"""The kinds of claim that the papers make about forecasts, and the test of each."""

from collections.abc import Sequence

import pandas as pd

from volkit.evaluation.confidence_set import mcs
from volkit.evaluation.pairwise import diebold_mariano
from volkit.evaluation.superiority import spa
from volkit.papers.herrera.design import Race
from volkit.papers.herrera.tables import LOSS_NAMES
from volkit.report.contests import standing, tally
from volkit.report.scorecard import Claim
from volkit.report.text import by_horizon, listed, share

# The losses that rank forecasts rightly however noisy the proxy (Patton, 2011).
ROBUST = ["MSE2", "QLIKE"]
_TOO_NOISY = "they are too noisy for these losses."


def fair(race: Race, losses: Sequence[str]) -> list[str]:
    """Those of the losses that this race's proxy can judge."""
    return [loss for loss in losses if loss in ROBUST or race.proxy.realized is not None]


def others(race: Race, *models: str) -> list[str]:
    return [name for name in race.models if name not in models]


def firsts(race: Race, text: str, model: str, horizons: Sequence[int], needed: int) -> Claim:
    """That `model` comes first by `needed` of the six losses, or by that share of the fair ones."""
    losses = fair(race, LOSS_NAMES)
    needed = -(-needed * len(losses) // len(LOSS_NAMES))
    found = {
        h: [standing(race.losses(h, loss), [model], others(race, model)) for loss in losses]
        for h in horizons
    }
    wins = {h: sum(ahead for ahead, _ in cases) for h, cases in found.items()}
    holds = min(wins.values()) >= needed
    # Give every gap that is not significant to the other side, and see if the verdict stands.
    doubted = min(sum(a if sure else not holds for a, sure in cases) for cases in found.values())
    counts = by_horizon({h: _losses_won(n, len(losses)) for h, n in wins.items()})
    counts = counts.replace("every horizon", "those horizons")
    leaders = listed(dict.fromkeys(race.losses(h, "QLIKE").mean().idxmin() for h in horizons))
    gaps = tally([case for cases in found.values() for case in cases]).partition("; ")[2]
    evidence = (
        f"{model} comes first by {counts}, and the claim needs {needed}. Against its best rival, "
        f"{gaps}. "
        f"QLIKE prefers {leaders}."
    )
    return Claim(text, holds, evidence, (doubted >= needed) == holds)


def _losses_won(count: int, total: int) -> str:
    if total == 2:
        return ("neither loss", "one of the two losses", "both losses")[count]
    return f"{share(count, total)} losses"


def beats(
    race: Race,
    text: str,
    model: str,
    horizon: int,
    losses: Sequence[str],
    rivals: Sequence[str],
    needed: int,
) -> Claim:
    """That the paper's Diebold-Mariano test puts `model` above `needed` rivals by each loss."""
    if not (losses := fair(race, losses)):
        return Claim(text, None, _TOO_NOISY)

    def beaten(variance: str) -> int:
        tests = [
            diebold_mariano(race.losses(horizon, loss), model, variance=variance).loc[list(rivals)]
            for loss in losses
        ]
        wins = pd.DataFrame([(t["statistic"] < 0) & (t["pvalue"] < 0.05) for t in tests])
        return int(wins.all().sum())

    count, corrected = beaten("newey-west"), beaten("auto")
    evidence = (
        f"at 5%, it beats {share(count, len(rivals))} rivals by the paper's test, and "
        f"{corrected or 'none'} by a test of the right size."
        if rivals[1:]
        else f"at 5%, it {'beats' if count else 'does not beat'} that rival by the paper's test, "
        f"and {'does' if corrected else 'does not'} by a test of the right size."
    )
    return Claim(text, count >= needed, evidence, (count >= needed) == (corrected >= needed))


def unbeaten(
    race: Race, text: str, model: str, horizons: Sequence[int], losses: Sequence[str]
) -> Claim:
    cases = [race.losses(h, loss) for h in horizons for loss in fair(race, losses)]
    theirs = [spa(found, model, race.reps, race.block, race.seed) for found in cases]
    ours = [spa(found, model, race.reps, seed=race.seed) for found in cases]
    rejected, corrected = (sum(t.consistent < 0.05 for t in tests) for tests in (theirs, ours))
    evidence = (
        f"the SPA test rejects that in {share(rejected, len(cases))} cases (the Reality Check in "
        f"{sum(test.reality_check < 0.05 for test in theirs) or 'none'}, and an SPA test of "
        f"the right size in {corrected or 'none'})."
    )
    return Claim(text, not rejected, evidence, bool(rejected) == bool(corrected))


def alone(
    race: Race, text: str, model: str, horizons: Sequence[int], losses: Sequence[str]
) -> Claim:
    cases = [race.losses(h, loss) for h in horizons for loss in fair(race, losses)]
    if not cases:
        return Claim(text, None, _TOO_NOISY)
    theirs = [mcs(found, 0.25, race.reps, race.block, race.seed).included for found in cases]
    ours = [mcs(found, 0.25, race.reps, seed=race.seed).included for found in cases]
    holds, corrected = (all(kept == [model] for kept in sets) for sets in (theirs, ours))
    members, more = (listed(dict.fromkeys(m for kept in s for m in kept)) for s in (theirs, ours))
    evidence = f"the sets hold {members}"
    evidence += "." if holds == corrected else f", but {more} by a test of the right size."
    return Claim(text, holds, evidence, holds == corrected)
