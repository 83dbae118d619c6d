"""The weekly model at the Prolog prompt, in plain swipl."""

import re
from pathlib import Path

from blockplan.weekly import formats
from support.weekly import brute, tiny

ROOT = Path(__file__).parents[3]


def ask(swipl, *queries):
    text = "".join(f"writeln('<<<'), {query}\n" for query in queries)
    done = swipl("-q", "prolog/blockplan.pl", input=text)
    assert done.stderr.strip() == ""
    return [answer.strip() for answer in done.stdout.split("<<<")[1:]]


def chosen(source, path):
    formats.save(formats.load(source), path)
    return f"use_instance('{path.as_posix()}')"


def test_the_documented_queries(swipl, tmp_path):
    """In the documented answers, an ellipsis stands for any text."""
    page = (ROOT / "docs/weekly-search.md").read_text(encoding="utf-8")
    steps = re.findall(r"(?ms)^\?- (.*?)\n(.*?)(?=^\?- |^```)", page)
    use = chosen(ROOT / "instances/weekly/starter.yaml", tmp_path / "starter.pl")
    answers = ask(swipl, f"{use}, help_prompt.", *(query for query, _ in steps))
    assert "start('Anatomy lecture', 1, S)" in answers[0]
    assert len(steps) >= 4
    for (query, documented), answer in zip(steps, answers[1:], strict=True):
        pattern = ".*".join(re.escape(part.strip()) for part in documented.split("…"))
        assert re.fullmatch(pattern, answer, re.DOTALL), f"{query}\n{answer}"


def test_the_model_alone_has_the_best_score_and_no_better(swipl, tmp_path):
    """No local search helps here, so this holds the model's score to the brute force."""
    queries = []
    for seed in range(2000, 2020):
        data = tiny.instance(seed, scored=True)
        if best := brute.best(data):
            use = chosen(data, tmp_path / f"{seed}.pl")
            search = f"post, variables(score, _, _, [S]), S #>= {best[1]} + More"
            search += ", solve([strategy(paper)], solved)"
            queries.append(f"{use}, findall(More, (member(More, [0, 1]), {search}), Reached).")
    assert len(queries) >= 5
    assert ask(swipl, *queries) == ["Reached = [0]."] * len(queries)
