"""Files that the releases wrote. The answer key is checked where it is made."""

import json
import pickle
import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import volkit as vk
from volkit.cli import main
from volkit.data.fetch import read_record
from volkit.errors import collected
from volkit.report import scorecard
from volkit.report.sample import read_series
from volkit.report.settings import Settings, read_parameter_file
from volkit.storage import file_digest

FILES = Path(__file__).parent / "9d85b00"


@pytest.fixture
def prices(tmp_path):
    """The release's data folder. Its one series is arch's, so only the checksum is kept here."""
    shutil.copy(FILES / "data" / "sources.json", tmp_path)
    series = vk.datasets.wti()["2010"].rename("value").rename_axis("date")
    series.to_csv(tmp_path / "wti-spot.csv", lineterminator="\n")
    return tmp_path / "wti-spot.csv"


@pytest.mark.parametrize(
    "name", ["parameters.yml", "parameters.json", "parameters.toml", "build-parameters.yml"]
)
def test_a_parameter_file_means_what_it_meant(name):
    meant = {
        "preset": "quick",
        "name": "NO",
        "start": "2010-01-01",
        "horizons": [1, 21],
        "models": ["GARCH-t", "MS-GARCH-N"],
        "shared_nu": True,
        "seed": 7,
    }
    assert Settings.of(read_parameter_file(FILES / name)).given() == meant


def test_a_data_folder_opens_with_its_record(prices):
    assert read_series(Settings(data_dir=str(prices.parent)))[0].equals(vk.datasets.wti()["2010"])
    record = read_record(prices.parent)
    assert record == json.loads(prices.with_name("sources.json").read_text())["files"]
    assert record[prices.name]["sha256"] == file_digest(prices)


def shape(document, path=()):
    """The place and the type of each value. A missing number is null."""
    if not isinstance(document, dict):
        return {(path, float if document is None else type(document))}
    return {leaf for key, value in document.items() for leaf in shape(value, (*path, key))}


@pytest.mark.parametrize("command", ["fit --model MS-GARCH-N", "forecast --horizon 3"])
def test_json_output_keeps_its_keys(command, capsys, prices):
    with pytest.raises(SystemExit, match="0"):
        main([*command.split(), str(prices), "--json"])
    old = json.loads((FILES / f"{command.split()[0]}.json").read_text())
    new = json.loads(capsys.readouterr().out)
    assert shape(old) <= shape(new)
    assert (new["format"], new["nobs"]) == (old["format"], old["nobs"])


def test_the_scorecard_keeps_its_header():
    empty = pd.DataFrame(columns=[*scorecard.COLUMNS, *scorecard.DETAILS])
    assert scorecard.to_csv(empty) == (FILES / "scorecard.csv").read_text()


def test_a_pickled_study_gives_the_same_answers():
    study, answers = pickle.loads((FILES / "study.pickle").read_bytes())
    for new, old in zip((study.forecasts[2], study.risk("GARCH-t")), answers, strict=True):
        assert new.index.equals(old.index)
        np.testing.assert_allclose(new, old)
    assert study.forecasts[2].attrs["horizon"] == 2
    assert "0 failed fits" in repr(study)


def test_pickled_results_give_the_same_answers():
    """Each is stored with what its release answered, on simulated returns."""
    stored = pickle.loads((FILES.with_name("ac9f1e1") / "results.pickle").read_bytes())
    for name, (result, answers) in stored.items():
        for question, answer in answers.items():
            with collected():
                found = eval(f"x.{question}", {"x": result})
            np.testing.assert_allclose(found, answer, rtol=2e-3, err_msg=f"{name}.{question}")
