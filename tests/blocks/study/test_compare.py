"""`compare`: its results, its files, and resuming."""

import csv
import json
from concurrent.futures import ThreadPoolExecutor

import pytest

import blockplan
from support.browser import accessibility_faults
from support.samples import crowded, rotation

SOURCES = [rotation(title="=easy <b>"), rotation(3, 2, title="short"), crowded()]
STUDY = {"strategies": ["S1", "S3"], "variants": "a,g", "backtracks": 3, "additions": []}


class Counting(ThreadPoolExecutor):
    submitted = 0

    def submit(self, *call):
        self.submitted += 1
        return super().submit(*call)


def trials_run(sources, out, **settings):
    with Counting(1) as executor:
        blockplan.compare(sources, out, executor=executor, **STUDY | settings)
    return executor.submitted


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    out = tmp_path_factory.mktemp("study")
    return blockplan.compare(SOURCES, out, **STUDY), out


def test_each_trial_is_what_solve_gives(study):
    trials, _ = study
    assert {trial.status for trial in trials} == {"solved", "infeasible", "unknown"}
    for trial, source in zip(trials[::4], SOURCES, strict=True):
        plan = blockplan.solve(source, "S1", "a", 3, additions=[], explain=False)
        assert (trial.status, trial.backtracks) == (plan.status, plan.stats["backtracks"])
        assert trial.inferences > 0


def test_the_csv_has_a_row_for_each_trial(study):
    trials, out = study
    rows = list(csv.DictReader((out / "results.csv").read_text().splitlines()))
    assert [int(row["inferences"]) for row in rows] == [trial.inferences for trial in trials]
    assert len(rows) == 12
    assert rows[0]["instance"] == "'=easy <b>"


def test_the_page_has_both_tables(study, page):
    page.goto((study[1] / "index.html").as_uri())
    first, second = page.locator("table.heat").all()
    assert first.locator("tbody th").all_inner_texts() == ["S1", "a", "S3", "a"]
    assert second.locator("tbody th").all_inner_texts() == ["S1", "g", "S3", "g"]
    assert "=easy <b>" in first.locator("thead th").all_inner_texts()
    assert accessibility_faults(page) == []


def test_an_interrupted_study_goes_on_where_it_stopped(tmp_path):
    def interrupt(done, total):
        if (done, total) == (3, 4):
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        blockplan.compare(SOURCES[:1], tmp_path, progress=interrupt, **STUDY)
    assert "Only 3 of 4 trials" in (tmp_path / "index.html").read_text()
    assert trials_run(SOURCES[:1], tmp_path) == 1
    assert trials_run(SOURCES[:1], tmp_path) == 0


def test_other_settings_or_contents_run_anew_and_lose_nothing(tmp_path):
    assert trials_run([rotation()], tmp_path) == 4
    assert trials_run([rotation()], tmp_path, backtracks=4) == 4
    assert trials_run([rotation(groups=2)], tmp_path) == 4
    assert trials_run([rotation()], tmp_path) == 0


@pytest.mark.parametrize("name", ["results.csv", "index.html"])
def test_a_strangers_file_is_not_overwritten(tmp_path, name):
    (tmp_path / name).write_text("mine")
    with pytest.raises(blockplan.InputError, match="would be overwritten"):
        blockplan.compare(SOURCES, tmp_path, **STUDY)
    assert (tmp_path / name).read_text() == "mine"


def test_the_command_takes_a_folder(command_here, tmp_path):
    (tmp_path / "one.json").write_text(json.dumps(rotation()))
    done = command_here("compare", ".", "--strategies", "s1,S2", "--variants", "d", cwd=tmp_path)
    assert (done.returncode, done.stdout) == (0, "2 of 2 trials reached a verdict.\n")
    assert "1 of 2 trials done" in done.stderr
    assert "one,S2,d,solved" in (tmp_path / "comparison/results.csv").read_text()
