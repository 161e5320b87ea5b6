"""Every kernel ends, whatever it is given, and no search gives one what is out of bounds."""

import pkgutil
import threading
import time
from contextlib import suppress
from importlib import import_module

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from programs import POSIX_ONLY, Program

import volkit as vk
from volkit.errors import collected
from volkit.evaluation import bootstrap, switching
from volkit.models import options
from volkit.models.garch import cgarch, densities, egarch, egarch_moments, garch, msgarch_kernels
from volkit.models.kernels import compiled
from volkit.models.kernels.lanes import LANES
from volkit.models.latent import chain, grid
from volkit.models.registry import FAMILIES, get_model
from volkit.models.search import abreast, ascent, maxima

DAYS, PATIENCE = 120, 120  # seconds, enough to compile
RETURNS, NONE = np.random.default_rng(0).standard_normal(DAYS), np.empty(0)
ERRORS, BOUNDS = RETURNS.reshape(2, -1), np.array([[0, DAYS], [5, 60]])
WILD = [0.0, -1.0, -2e12, 2e12, -1e300, 1e300, 1e-300, np.inf, -np.inf, np.nan]
# Most are tame, or the first wild one would spare the kernel the others.
VALUES = st.sampled_from(WILD) | st.floats(0.01, 0.99) | st.floats(0.01, 0.3) | st.floats(2.1, 9)


def one_point(kernel, size):
    def call(values, density):
        paths = np.zeros((12, DAYS + 1))
        kernel(values[:size], RETURNS, NONE, density, 0.0, np.zeros(size), paths)

    return call


def in_lanes(values, density):
    thetas, room = values.reshape(2, 12), np.zeros(LANES * 12 * (DAYS + 1))
    results = np.zeros(2), np.zeros((2, 12)), np.zeros((2, 3))
    msgarch_kernels.likelihoods(thetas, RETURNS, BOUNDS, density % 3, 0.0, *results, room)


def climbing(values, density):
    surface = maxima.Surface(get_model(f"GARCH-{['N', 'GED'][density % 2]}"), RETURNS)
    k = len(surface.space.names)
    points, inverse = values[None, :k], np.diag(values[k : 2 * k])
    surface.batch.climb(points, inverse[None], 1e-6, 30)
    surface.batch.climb(np.array([[0.0, 0.1, 0.1, 0.8, -0.6][:k]]), inverse[None], 1e-6, 30)
    return surface, points[0].copy(), inverse


def tracking(values, density):
    surface, point, inverse = climbing(values, density)
    found = np.zeros((2, len(point))), np.zeros(2), np.zeros((2, 1))
    shared = surface.likelihood, surface.problem, RETURNS
    ascent.track(*shared, point, inverse, 1e-6, *found, BOUNDS, values[-2:])


def sweeping(values, density):
    walk = chain.Chain(RETURNS, values[:8], values[8:].reshape(8, 2), np.random.default_rng(0))
    walk.tuning = *walk.tuning[:2], np.zeros(DAYS - 1)
    list(walk.run(2))


def on_a_grid(values, density):
    moves, switch, history = values[:9].reshape(3, 3), values[9:13].reshape(2, 2), np.ones((9, 6))
    firsts, levels = np.zeros(3, np.int64), values[13:19].reshape(2, 3)
    grid._filter(RETURNS[:9], levels, moves, firsts, switch, levels, grid._NONE, history, 0)
    path = grid._sample_backwards(history, moves, firsts, switch, values[:9])
    assert 0 <= path.min() <= path.max() < 6


CALLS = {
    garch._likelihood: one_point(garch._likelihood, 9),
    garch._balanced_likelihood: one_point(garch._balanced_likelihood, 9),
    egarch._likelihood: one_point(egarch._likelihood, 9),
    cgarch._likelihood: one_point(cgarch._likelihood, 10),
    msgarch_kernels.likelihood: one_point(msgarch_kernels.likelihood, 12),
    msgarch_kernels.likelihoods: in_lanes,
    msgarch_kernels.smooth: lambda v, d: msgarch_kernels.smooth(v[0], v[:12], v[12:]),
    msgarch_kernels.simulate: lambda v, d: msgarch_kernels.simulate(
        v[:12], d % 3, v[12:15], np.array([ERRORS, ERRORS]), ERRORS
    ),
    garch.variance_path: lambda v, d: garch.variance_path(v, v[-1], ERRORS),
    egarch._simulate: lambda v, d: egarch._simulate(v, v[-1], v[-2], ERRORS),
    cgarch._simulate: lambda v, d: cgarch._simulate(v, v[-2:], ERRORS),
    egarch_moments.under_ged: lambda v, d: egarch_moments.under_ged(*v[:3]),
    egarch_moments.over_residuals: lambda v, d: egarch_moments.over_residuals(*v[:2], v),
    egarch_moments.log_gaps: lambda v, d: egarch_moments.log_gaps(v, *v[:2], 9),
    densities.log_densities: lambda v, d: densities.log_densities(d % 3, v[0], v, v),
    abreast._climb_all: climbing,
    abreast._spreads: lambda v, d: abreast._spreads(np.resize(v, DAYS), BOUNDS),
    ascent.track: tracking,
    chain.sweep: sweeping,
    grid._filter: on_a_grid,
    grid._sample_backwards: on_a_grid,
    options._implied: lambda v, d: options._implied(v[0], v[1:6], 20 * d),
    switching._fill_terms: lambda v, d: switching._fill_terms(
        v.reshape(4, 6), np.zeros((10, 6)), v[0], np.zeros((15, 6))
    ),
}
TAKE_NO_PARAMETERS = {bootstrap._count_days}


def within(seconds, call, *arguments):
    """Kernels release the GIL, so this thread lives to report one that hangs."""
    ended = threading.Event()

    def run():
        with np.errstate(all="ignore"), suppress(ZeroDivisionError):  # a prior of no width
            call(*arguments)
        ended.set()

    thread = threading.Thread(target=run, daemon=True)
    thread.start()
    thread.join(seconds)
    return ended.is_set()


@pytest.mark.parametrize(
    "kernel", CALLS, ids=lambda k: f"{k.__module__.split('.')[-1]}.{k.__name__}"
)
def test_wild_parameters_get_a_prompt_answer(kernel):
    assert within(PATIENCE, CALLS[kernel], np.full(24, 0.2), 1)

    @settings(max_examples=40)
    @given(st.lists(VALUES, min_size=24, max_size=24), st.integers(0, 3))
    def check(values, density):
        assert within(10, CALLS[kernel], np.array(values), density)

    check()
    for wild in WILD:
        assert all(within(10, CALLS[kernel], np.full(24, wild), density) for density in range(4))


def kernels_in(names):
    return {value for value in names if isinstance(value, compiled._Kernel)}


def test_that_covers_every_kernel():
    modules = pkgutil.walk_packages(vk.__path__, "volkit.")
    library = [m.name for m in modules if m.name.split(".")[1] in ("models", "evaluation")]
    every = kernels_in(v for name in library for v in vars(import_module(name)).values())
    reached = [*CALLS, *TAKE_NO_PARAMETERS]
    for kernel in reached:
        names, scope = kernel.py_func.__code__.co_names, kernel.py_func.__globals__
        used = [scope.get(name) for name in names]
        used += [getattr(module, name, None) for module in used for name in names]
        reached += kernels_in(used) - set(reached)
    assert len(every) > 60
    assert not every - set(reached)


@pytest.mark.parametrize("family", FAMILIES, ids=lambda family: family.family)
def test_a_search_evaluates_nothing_outside_the_bounds(family, monkeypatch, wti):
    seen, model = [], get_model(f"{family.family}-GED", unconstrained=True)

    def watched(kernel, several):
        def likelihood(thetas, *rest):
            seen.extend(np.atleast_2d(thetas).copy())
            return kernel(thetas, *rest)

        likelihood.several = several
        return likelihood

    monkeypatch.setattr(maxima, "as_argument", watched)
    monkeypatch.setattr(abreast, "_climb_all", compiled.uncompiled(abreast._climb_all))
    with collected(), np.errstate(all="ignore"):
        fit = vk.fit(wti["1987"], model.name, starts=2, unconstrained=True)
        fit.summary()
        # Curvature so near singular that rounding throws the steps far out.
        surface, k = fit._setup.surface, len(model.names)
        wild = np.random.default_rng(0).standard_normal((3, k, 1)) * 1e9
        starts = np.array([surface.point_of(t) for t in fit._setup.starting_values(3, 2)])
        surface.batch.climb(starts, wild @ wild.swapaxes(1, 2) + np.eye(k), 1e-6, 5)
    thetas = np.array(seen)[:, model.space.free]
    assert len(thetas) > 10
    assert ((model.space.edges[0] <= thetas) & (thetas <= model.space.edges[1])).all()


def test_a_search_cut_into_short_calls_ends_on_the_same_bits(monkeypatch, sample):
    for model in ("GJR-t", "MS-GARCH-t"):
        with collected(), monkeypatch.context() as patch:
            whole = vk.fit(sample[:400], model, starts=10)
            patch.setattr(abreast, "WORK", 1000)
            assert vk.fit(sample[:400], model, starts=10).params.equals(whole.params)


@POSIX_ONLY
@pytest.mark.slow
@pytest.mark.parametrize(
    "call", ["vk.fit(r, 'MS-GARCH-t')", "vk.sample(r[:50_000], 'MS', 10**6, 0, progress=False)"]
)
def test_ctrl_c_ends_a_long_estimation(call, tmp_path):
    code = f"""
import numpy as np, volkit as vk
for size in (300, 10**6):
    r = np.random.default_rng(0).standard_t(5, size)
    if size > 300:
        open('begun', 'w')
    {call.replace("10**6", "20 if size == 300 else 10**6")}
"""
    with Program("-c", code, cwd=tmp_path) as program:
        program.wait_until((tmp_path / "begun").exists)
        time.sleep(2)
        program.press_ctrl_c()
        assert "KeyboardInterrupt" in program.outcome()[1]
