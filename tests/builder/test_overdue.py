import pytest

from volkit.builder.overdue import Timekeeper


def notices(file, seconds, whole=True):
    """Run a chapter for so many seconds, and give what was said in each."""
    now, said = 0, {}
    times = Timekeeper(file, lambda: now)
    times.start("race")
    times.reach("race", "cell 7")
    for now in range(seconds + 1):
        if lines := list(times.notices()):
            said[now] = lines
    assert times.finish("race", whole) == seconds
    now += 10_000
    assert not list(times.notices())
    return said


def test_a_chapter_is_named_far_past_its_last_time_and_at_growing_intervals(tmp_path):
    file = tmp_path / "seconds.json"
    assert not notices(file, 240)
    assert list(notices(file, 3000)) == [720, 1440, 2880]
    assert not notices(file, 2)
    assert notices(file, 100) == {
        60: ["race is still running after 60 s, in cell 7. Its last run took 2 s."]
    }


def test_a_chapter_that_did_not_apply_sets_no_usual_time(tmp_path):
    notices(tmp_path / "seconds.json", 1, whole=False)
    assert list(notices(tmp_path / "seconds.json", 400)) == [300]


@pytest.mark.parametrize("content", ["", "[1]", '{"race": null}', '{"race": "long"}'])
def test_damaged_times_count_as_none(content, tmp_path):
    (tmp_path / "seconds.json").write_text(content)
    assert list(notices(tmp_path / "seconds.json", 400)) == [300]
