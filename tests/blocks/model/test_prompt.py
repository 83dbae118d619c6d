"""The Prolog prompt, in plain swipl."""

import re
from pathlib import Path

import pytest

from blockplan.blocks import formats
from support import brute, tiny

ROOT = Path(__file__).parents[3]
EXAMPLE = "use_instance('instances/charite.pl')."


@pytest.fixture
def ask(swipl):
    def ask(*queries, files=()):
        text = "".join(f"{query}\n" for query in queries)
        utf8 = "forall(member(S, [user_input, user_output]), set_stream(S, encoding(utf8)))"
        return swipl("-q", "-g", utf8, "prolog/blockplan.pl", *files, input=text)

    return ask


def test_the_documented_queries(ask):
    """In the documented answers, an ellipsis stands for any text."""
    page = (ROOT / "docs/model.md").read_text(encoding="utf-8")
    session = "".join(re.findall(r"```prolog\n(.*?)```", page, re.DOTALL))
    steps = re.findall(r"^\?- (.*?)\n(.*?)(?=^\?- |\Z)", session, re.DOTALL | re.MULTILINE)
    assert len(steps) >= 7
    done = ask(*(f"writeln('<<<'), {query}" for query, _ in steps))
    assert done.stderr.strip() == ""
    for (query, documented), answer in zip(steps, done.stdout.split("<<<")[1:], strict=True):
        pattern = ".*".join(re.escape(part.strip()) for part in documented.split("…"))
        assert re.fullmatch(pattern, answer.strip(), re.DOTALL), f"{query}\n{answer}"


def test_an_example_on_the_command_line_is_chosen(ask):
    done = ask("help_prompt.", files=["instances/charite.pl"])
    assert done.stderr.strip() == ""
    assert "post, start('1', 'Innere Medizin', S)" in done.stdout


@pytest.mark.parametrize(
    ("queries", "message"),
    [
        (["post."], "Begin with use_instance"),
        ([EXAMPLE, "post.", "domains."], "begin each with post"),
        ([EXAMPLE, "post, start(2, chirurgie, _)."], "no practical chirurgie. There are ['Innere"),
        ([EXAMPLE, "post, slot('2027-01-03', _)."], "no planning day '2027-01-03'"),
    ],
)
def test_a_slip_is_explained_and_the_prompt_goes_on(ask, queries, message):
    done = ask(*queries, "X is 6 * 7.")
    assert message in done.stderr
    assert "X = 42" in done.stdout


def test_nothing_in_a_chosen_file_is_run(ask, tmp_path):
    (tmp_path / "odd.pl").write_text(":- writeln(ran).\n")
    done = ask(f"use_instance('{tmp_path / 'odd.pl'}').")
    assert "ran\n" not in done.stdout
    assert "problem_fact" in done.stderr


def test_the_grid(ask, tmp_path):
    instance = {
        "calendar": {"periods": ["2027-01-04", "2027-01-11", "2027-01-25"]},
        "groups": ["Red", "B"],
        "practicals": [
            {"name": "Long", "weeks": 2},
            {"name": "Short", "weeks": 1, "groups": ["B"]},
        ],
    }
    formats.save(formats.load(instance), tmp_path / "small.pl")
    done = ask("post, show.", files=[tmp_path / "small.pl"])
    assert "Red  A A | .\nB    A A | B\nA = Long\nB = Short\n" in done.stdout


def test_repeats_are_reached_and_shown(ask, tmp_path):
    instance = {
        "calendar": {"periods": ["2027-01-04", "2027-01-11", "2027-01-18"]},
        "groups": ["Red"],
        "practicals": [{"name": "Wards", "weeks": 1, "times": {"min": 2, "max": 3}}],
    }
    formats.save(formats.load(instance), tmp_path / "small.pl")
    done = ask(
        "post, domains.",
        "post, start('Red', 'Wards', 1), show('Red').",
        "post, variables(start, 'Red', 'Wards', [_, 2, _]), solve, show.",
        files=[tmp_path / "small.pl"],
    )
    assert done.stderr.strip() == ""
    assert re.search(r"Wards \(1\)  start in 0..1.*\n.*Wards \(2\)  start in 1..2", done.stdout)
    assert "2027-01-11 to 2027-01-11  Wards\n2027-01-18 to 2027-01-18  Wards\n" in done.stdout
    assert re.search(r"solved.*\nRed  (A \.|\. A) A\n", done.stdout)


@pytest.mark.parametrize("strategy", ["auto", "paper", "s4"])
def test_any_strategy_obeys_a_constraint_of_ones_own(ask, tmp_path, strategy):
    """Each start of one unit is demanded in turn, and can be had just if some plan has it."""
    queries, wanted = [], []
    for seed in range(0, 16, 2):
        instance = tiny.instance(seed, sites=True)
        formats.save(instance, tmp_path / f"{seed}.pl")
        units = [unit for plan in brute.plans(instance) for unit in plan]
        group, practical = units[-1].group, units[-1].practical
        starts = {str(u.start) for u in units if (u.group, u.practical) == (group, practical)}
        wanted.append(",".join(sorted(starts)))
        queries.append(
            f"use_instance('{tmp_path / f'{seed}.pl'}'), post([redundant([]), additions([])]), "
            f"findall(D, (slot(D, S), start('{group}', '{practical}', S), "
            f"solve([strategy({strategy})], solved)), Ds), format('starts ~w~n', [Ds])."
        )
    assert re.findall(r"starts \[(.*)\]", ask(*queries).stdout) == wanted
