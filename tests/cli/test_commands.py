import json
import subprocess
import sys
import warnings

import numpy as np
import pandas as pd
import pytest
from matplotlib.dates import num2date
from matplotlib.figure import Figure

import volkit as vk
from volkit.cli import main
from volkit.errors import warn
from volkit.models.results import Fit

SMALL_FIELD = "--models", "GARCH-N,Historical,Combination"


@pytest.fixture
def volkit(capsys):
    def run(*arguments):
        with pytest.raises(SystemExit) as stop:
            main(list(map(str, arguments)))
        return stop.value.code, *capsys.readouterr()

    return run


@pytest.fixture
def file(tmp_path):
    path = tmp_path / "oil $1 {x}_$.csv"
    vk.datasets.wti()["2010":].to_csv(path)
    return path


def test_fit_prints_the_librarys_numbers(volkit, file, wti):
    expected = vk.fit(wti["2012":], "GJR-t")
    code, table, _ = volkit("fit", file, "--model", "GJR-t", "--start", "2012")
    assert (code, table.strip()) == (0, str(expected.summary()))
    document = json.loads(volkit("fit", file, "-m", "GJR-t", "--start", "2012", "--json")[1])
    assert document["params"] == pytest.approx(expected.params.to_dict())


@pytest.mark.parametrize("command", [["fit"], ["forecast"], ["compare", *SMALL_FIELD]])
def test_plots_are_saved_with_dates_on_their_axes(volkit, file, command, monkeypatch):
    drawn, savefig = [], Figure.savefig
    monkeypatch.setattr(
        Figure, "savefig", lambda f, *a, **k: drawn.append(f) or savefig(f, *a, **k)
    )
    assert volkit(*command, file, "--plot", file.with_suffix(".png"))[0] == 0
    assert file.with_suffix(".png").read_bytes().startswith(b"\x89PNG")
    # The file ends on Thursday 2019-01-03, and 21 weekdays later is the first of February.
    last = num2date(drawn[0].axes[-1].dataLim.x1).date().isoformat()
    assert last == ("2019-02-01" if command == ["forecast"] else "2019-01-03")


def test_compare_prints_the_librarys_numbers(volkit, file, wti):
    arguments = "compare", file, "--start", "2011", "--horizon", 5, *SMALL_FIELD
    found, returns = json.loads(volkit(*arguments, "--json")[1]), wti["2011":]
    assert (found["window"], found["forecasts"]) == (1000, len(returns) - 1004)

    study = vk.rolling_forecast(returns[:-4], "GARCH-N", 1000, 5, every=found["every"])
    squares = (returns - returns.rolling(1000, min_periods=1).mean().shift()) ** 2
    forecasts = study.forecasts[5].assign(Historical=5 * squares.rolling(63).mean().shift())
    forecasts["Combination"] = forecasts.mean(axis=1)
    losses = vk.losses(forecasts, vk.summed_ahead(squares, 5))
    ranking = pd.DataFrame(found["ranking"]).set_index("model")
    assert list(ranking.index) == list(losses.mean().sort_values().index)
    assert ranking["loss"].to_dict() == pytest.approx(losses.mean().to_dict())
    assert ranking["pvalue"].to_dict() == vk.mcs(losses).pvalues.to_dict()
    assert found["lasting"]["winners"] == vk.period_ranks(losses, count=8).winners.to_dict()

    text = " ".join(volkit(*arguments)[1].split())
    assert found["advice"] in text
    assert f"Did the ranking last? {found['lasting']['verdict'].capitalize()}." in text


def test_compare_counts_in_the_files_own_steps(volkit, file):
    vk.datasets.wti().resample("W").last().to_csv(file)
    code, text, _ = volkit("compare", file, "--models", "RiskMetrics-N,Historical")
    assert (code, "next week" in text, "day" in text) == (0, True, False)


def test_compare_on_real_files(volkit, data_file):
    found = json.loads(volkit("compare", data_file("ppi.csv"), "--json", *SMALL_FIELD)[1])
    assert (found["step"], found["window"]) == ("month", found["nobs"] // 2)
    code, _, message = volkit("compare", data_file("downloads/yahoo.csv"))
    assert (code, "too short" in message) == (2, True)


def test_compare_without_dates(volkit, file, sample):
    sample[:250].to_csv(file, index=False)
    found = json.loads(volkit("compare", file, "--returns", "--json", *SMALL_FIELD)[1])
    assert (found["step"], found["start"], len(found["ranking"])) == ("step", None, 3)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--start", "2018-06"], "needs 200"),
        (["--horizon", 250], "a shorter --horizon"),
        (["--window", 50], "--window must be 100 or more"),
        (["--models", "GARCH-t,Combination"], "two or more"),
        (["--models", "GARCH-t,Histrical"], "Did you mean 'Historical'"),
        (["--loss", "MSE"], "Unknown loss"),
    ],
)
def test_compare_refuses(volkit, file, arguments, message):
    code, out, error = volkit("compare", file, "--json", *arguments)
    assert (code, out, message in error) == (2, "", True)


def test_a_plot_that_is_open_elsewhere_gets_advice(volkit, file, monkeypatch):
    def refuse(*_, **__):
        raise PermissionError(13, "Permission denied")

    monkeypatch.setattr("matplotlib.figure.Figure.savefig", refuse)
    file.with_suffix(".pdf").touch()
    code, _, message = volkit("fit", file, "--plot", file.with_suffix(".pdf"))
    assert code == 2
    assert "has it open" in message


def test_forecast_annualizes_by_the_files_spacing(volkit, file):
    weekly = vk.datasets.wti().resample("W").last()
    weekly.to_csv(file)
    steps = vk.fit(vk.log_returns(weekly), "GARCH-t").forecast(4)
    found = json.loads(volkit("forecast", file, "--horizon", 4, "--json")[1])["forecast"]
    assert found["variance"] == pytest.approx(steps.tolist())
    assert found["annual_volatility"] == pytest.approx((52 * steps.mean()) ** 0.5)
    assert (
        f"{found['annual_volatility']:.1f}% a year" in volkit("forecast", file, "--horizon", 4)[1]
    )


def test_steps_a_year_follow_the_latest_dates(volkit, file):
    prices = vk.datasets.wti()[-1500:]
    early = pd.date_range(end=prices.index[-301], periods=1200)
    prices.set_axis(early.append(prices.index[-300:])).to_csv(file)
    assert json.loads(volkit("forecast", file, "--json")[1])["forecast"]["periods_per_year"] == 252


def test_a_filled_and_padded_file_gives_the_clean_forecast(volkit, file):
    prices = vk.datasets.wti()["2010":"2018"]
    clean = vk.fit(100 * np.log(prices).diff().dropna(), "GARCH-t").forecast(21).sum()
    prices.reindex(pd.date_range("2010-01-04", "2019-01-10")).ffill().to_csv(file)
    found = json.loads(volkit("forecast", file, "--json")[1])
    assert found["end"] == "2018-12-28"
    assert found["forecast"]["total_variance"] == pytest.approx(clean, rel=0.03)


@pytest.mark.parametrize("command", [["fit"], ["forecast"], ["compare", *SMALL_FIELD]])
def test_an_absurd_last_price_needs_its_flag(volkit, file, command):
    file.write_text(vk.datasets.wti()["2017":].to_csv() + "2019-01-04,4")
    code, _, message = volkit(*command, file)
    assert (code, "2019-01-04" in message, "--last-price" in message) == (2, True, True)
    for rule, end in [("accept", "2019-01-04"), ("drop", "2019-01-03")]:
        assert json.loads(volkit(*command, file, "--last-price", rule, "--json")[1])["end"] == end


@pytest.mark.filterwarnings("default")
@pytest.mark.parametrize("command", [["fit"], ["forecast"], ["compare", *SMALL_FIELD]])
def test_every_warning_is_in_the_document(volkit, file, command, monkeypatch):
    def savefig(*_, **__):
        warn("of the plot")
        warnings.warn("of another library", UserWarning, stacklevel=1)

    forecast = Fit.forecast
    monkeypatch.setattr(Fit, "forecast", lambda *a: warn("of the forecast") or forecast(*a))
    monkeypatch.setattr(Figure, "savefig", savefig)
    file.write_text(vk.datasets.wti()["2017":].to_csv() + "2019-01-04,.")
    _, out, error = volkit(*command, file, "--json", "--plot", file.with_suffix(".png"))
    stored = json.loads(out)["warnings"]
    assert error.splitlines() == [f"Warning: {message}" for message in stored]
    assert stored[0].startswith("Skipped 1 row")
    assert {"of the plot", "of another library"} < set(stored)
    assert ("of the forecast" in stored) == (command == ["forecast"])


def test_a_file_of_returns(volkit, file, sample):
    sample.to_csv(file, index=False)
    document = json.loads(volkit("fit", file, "--returns", "--json")[1])
    assert document["loglik"] == pytest.approx(vk.fit(sample, "GARCH-t").loglik)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["fit", "absent.csv"], "There is no file"),
        (["build", "-p", "windw", "500"], "Did you mean 'window'"),
        (["build", "-p", "window"], "a name and a value"),
        (["build", "--only", "forcasts"], "Did you mean 'forecasts'"),
        (["build", "--preset", "fast"], "Unknown preset"),
        (["build", "-p", "start", "2018-10-01"], "too short"),
    ],
)
def test_bad_input_prints_one_line_and_exits_2(arguments, message, volkit, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    code, out, error = volkit(*arguments)
    assert (code, out, error.count("\n")) == (2, "", 1)
    assert message in error
    assert not list(tmp_path.iterdir())


def test_help_loads_no_heavy_library():
    command = [sys.executable, "-X", "importtime", "-m", "volkit", "--help"]
    done = subprocess.run(command, check=True, capture_output=True, text=True)
    loaded = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "forecast" in done.stdout
    assert loaded & {"typer", "numpy", "pandas", "numba"} == {"typer"}
