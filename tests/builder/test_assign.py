import re

import nbformat
import pandas as pd
import pytest

import volkit as vk
from volkit.builder.assign import ASSIGNMENTS, assign
from volkit.builder.execute import Executor
from volkit.builder.marking.mark import mark
from volkit.builder.source import shipped_book
from volkit.data.roster import read_roster
from volkit.report.settings import Settings

STUDENTS = ["Étudiant 1", "etudiant-1", "../=1+1", '=cmd "x"']


@pytest.mark.slow
def test_each_student_gets_a_sample_and_the_key_answers_it(tmp_path):
    out = tmp_path / "class"
    assign(shipped_book(), STUDENTS, out, Settings())
    key = pd.read_csv(out / "instructor" / "answer-key.csv")
    assert key["student"].tolist() == [*STUDENTS[:3], "'" + STUDENTS[3]]
    assert sorted(key["folder"]) == sorted(path.name for path in (out / "students").iterdir())
    assert key["first return"].is_unique
    released = pd.read_csv(shipped_book() / "tests/released/9d85b00/answer-key.csv")
    assert list(key.columns) == list(released.columns)

    folder = out / "students" / key["folder"].iloc[-1]
    assert sorted(path.name for path in folder.iterdir()) == ["assignment.ipynb", "prices.csv"]
    fit = vk.fit(vk.log_returns(vk.read_prices(folder / "prices.csv")), "GARCH-t")
    assert key["2 nu"].iloc[-1] == pytest.approx(fit.params["nu"], rel=1e-4)
    with Executor(Settings()) as executor:
        done = executor.run("student", nbformat.read(folder / "assignment.ipynb", 4), {}, folder)
    printed = "".join(output.text for cell in done.cells for output in cell.get("outputs", []))
    assert printed == f"{STUDENTS[3]}: 1,500 returns from {key['first return'].iloc[-1]}\n"

    with pytest.raises(vk.InputError, match="not an empty folder"):
        assign(shipped_book(), STUDENTS, out, Settings())


@pytest.mark.slow
@pytest.mark.parametrize("assignment", ASSIGNMENTS)
def test_a_student_who_types_the_key_to_three_digits_gets_full_marks(assignment, tmp_path):
    out = tmp_path / "class"
    assign(shipped_book(), ["Ada"], out, Settings(), assignment)
    key = pd.read_csv(out / "instructor" / "answer-key.csv").iloc[0]
    released = pd.read_csv(shipped_book() / "tests/released/9d85b00/answer-key.csv").iloc[0]
    if assignment == "models":
        pd.testing.assert_series_equal(key, released, rtol=1e-3)
    else:
        assert key["first return"] != released["first return"]

    file = out / "students" / "ada" / "assignment.ipynb"
    task = nbformat.read(file, 4)
    with Executor(Settings()) as executor:
        executor.run("student", task, {}, file.parent)  # it finds its files
    for cell in (cell for cell in task.cells if cell.id.startswith("answer-")):
        for line, label in re.findall(r"(?m)^(- (.*?)(?: \(.*\))? = )$", cell.source):
            value = key[f"{cell.id.removeprefix('answer-')} {label}"]
            cell.source = cell.source.replace(
                line, line + format(value, "" if isinstance(value, str) else ".3g")
            )
    nbformat.write(task, file)
    mark(out, out / "students", tmp_path / "marks")
    marks = pd.read_csv(tmp_path / "marks" / "marks.csv").iloc[0]
    assert (marks["status"], marks["total"]) == ("marked", marks["out of"])


def test_an_unknown_assignment_is_refused(tmp_path):
    with pytest.raises(vk.InputError, match="Choose from: models, forecasts, latent"):
        assign(shipped_book(), STUDENTS, tmp_path, Settings(), "4")


@pytest.mark.parametrize(
    "text",
    [
        "Name,Student ID\nA,007\nB,8\n",
        "Class of 2027\n\nid;group\n007;1\n8;1\n",
        "007\n8\n",
        "\ufeffname\r\n007\r\n8\r\n\r\n",
    ],
)
def test_a_roster_is_read_as_exported(tmp_path, text):
    (tmp_path / "class.csv").write_bytes(text.encode())
    assert read_roster(tmp_path / "class.csv") == ["007", "8"]


def test_a_guessed_code_page_is_announced(tmp_path):
    file = tmp_path / "class.csv"
    file.write_bytes("name\nСтудент\nTotal\n".encode("cp1251"))
    with pytest.warns(vk.VolkitWarning, match="set the option encoding"):
        read_roster(file)
    assert read_roster(file, encoding="cp1251") == ["Студент"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("name\nA\na\n", "appears twice"),
        ("id,x\n1,a\n,b\n", "line 3"),
        ("name\n", "0 students"),
        ("x,y\n1,2\n", "--column"),
    ],
)
def test_a_bad_roster_is_refused(tmp_path, text, message):
    (tmp_path / "class.csv").write_text(text)
    with pytest.raises(vk.InputError, match=message):
        read_roster(tmp_path / "class.csv")
