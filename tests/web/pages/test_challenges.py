import networkx as nx
import numpy as np
import pytest

import llna
from pages.challenge.challenge import Challenge, form_of, link_ending, own_settings
from pages.challenge.goals import GOALS
from pages.challenge.moves import read_moves
from pages.learn.challenges import CHALLENGES
from pages.mark.pasted import settings_in

pytestmark = pytest.mark.usefixtures("configure")

SOLUTIONS = {
    "Start a rumour": "flip1",
    "A shape that lasts": "flip18.flip19.flip26.flip27",
    "Stop the glider": "flip40",
    "A rule that lives": "rule1-7",
    "Build two bridges": "link0-7.link0-13",
    "Stop the cascade": "cut1-16.cut5-10",
    "Convince the club": "flip0.flip4.flip33",
    "Blink as one": "rule0-0.rule0-1",
}
EVERY_MOVE = {"kind": "karate", "rule": "vote", "allow": "flip,hold,block,cut,link,rule", "most": 6, "pinned": "9"}


def replayed(settings, moves):
    return Challenge.read(form_of(settings)).replay(read_moves(moves))


@pytest.mark.parametrize("settings", CHALLENGES, ids=lambda each: each["title"])
def test_each_of_learns_challenges_is_solved_by_its_solution_and_not_by_doing_nothing(settings):
    linked = settings_in("/challenge" + link_ending(form_of(settings)))
    assert own_settings(form_of(linked)) == own_settings(form_of(settings))
    assert replayed(linked, SOLUTIONS[settings["title"]] + ".end")[2].is_solved
    assert not replayed(linked, "")[2].is_solved


def test_the_task_tells_of_flips_that_the_scene_makes_later():
    tasks = [Challenge.read(form_of({"flips": flips})).task for flips in ("0_1,12_13", "0_1,21_13")]
    assert ["first at step" in task for task in tasks] == [True, False]


def test_moves_of_every_kind_give_the_run_of_a_plain_loop():
    start = replayed(EVERY_MOVE, "")[1][0]
    dead = int(np.flatnonzero(~start)[-1])
    _, states, _ = replayed(EVERY_MOVE, f"flip2.hold5.block{dead}.cut0-1.link4-20.rule0-3.end")

    graph = nx.karate_club_graph()
    graph.remove_edge(0, 1)
    graph.add_edge(4, 20)
    rule, held = llna.Rule.parse("B35678/S45678"), {9: True, 5: True, dead: False}
    state = [held.get(node, start[node] != (node == 2)) for node in graph]
    for computed in states:
        assert computed.tolist() == state
        tables = (
            rule.table(graph.degree[node])[int(state[node]), sum(state[n] for n in graph[node])] for node in graph
        )
        state = [held.get(node, bool(alive)) for node, alive in enumerate(tables)]


@pytest.mark.parametrize(
    ("goal", "share", "run", "is_solved"),
    [
        ("spread", 0.3, "1000000000 1110000000", True),
        ("spread", 0.31, "1000000000 1110000000", False),
        ("spread", 1, "111 110", False),
        ("contain", 0.7, "1111111111 1111111000", True),
        ("contain", 0.69, "1111111111 1111111000", False),
        ("contain", 0, "100 000", True),
        ("still", 1, "100 110 110", True),
        ("still", 1, "100 000 000", False),
        ("still", 1, "110 110 011", False),
        ("lives", 1, "100 010 001", True),
        ("lives", 1, "100 010 100", False),
        ("lives", 1, "100 010 000", False),
        ("blink", 1, "111 000 111", True),
        ("blink", 1, "010 111 000", False),
        ("blink", 1, "010 111 111", False),
        ("blink", 1, "101 010 101", False),
    ],
)
def test_goals(goal, share, run, is_solved):
    states = np.array([list(row) for row in run.split()]) == "1"
    assert GOALS[goal].judge(states, share).is_solved is is_solved


@pytest.mark.parametrize(
    ("changed", "moves", "cause"),
    [
        ({"most": 1}, "flip1.flip2.end", "has 2 moves, and the challenge allows 1"),
        ({"allow": "cut"}, "flip1.end", "does not allow the move flip1"),
        ({}, "flip1.flip1.end", "same move twice"),
        ({}, "flip1.fli", "cut off"),
        ({}, "jump1.end", "'jump1' is no move"),
        ({}, "cut1.end", "no move"),
        ({}, "flip34.end", "no node"),
        ({}, "rule0-9.end", "no interval"),
        ({}, "rule2-0.end", "no interval"),
        ({}, "cut0-1.cut1-0.end", "no edge between 1 and 0"),
        ({}, "link0-1.end", "edge already"),
        ({}, "flip9.end", "held already"),
        ({"density": 1}, "block3.end", "alive already"),
        ({"mix": "seeds"}, "", "mixture"),
        ({"kind": "lattice", "pinned": ""}, "", "up to 200 nodes"),
        ({"kind": "lattice", "n": 3600}, "", "up to 2,500 nodes"),
        ({"allow": ""}, "", "at least one"),
        ({"within": 1001}, "", "2 to 1,000"),
    ],
)
def test_what_is_not_allowed_is_refused_with_its_cause(changed, moves, cause):
    with pytest.raises(llna.InputError, match=cause):
        replayed(EVERY_MOVE | changed, moves)
