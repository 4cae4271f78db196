"""The queue's log, against a plain dictionary, with readers that lag and writers that are killed."""

import random
from dataclasses import replace

import pytest

from llna.web.jobs.fairness import Job
from llna.web.jobs.queue_file import DAMAGE, Board, changes_between, read_board, write_board

NOTHING = Board({})


def job(number):
    return Job("simulate", 0.1, number, is_quick=True, waiters={f"line\nbreak {number}": 1.5})


def write(path, before, jobs):
    return write_board(path, before, jobs, changes_between(before.jobs, jobs))


@pytest.fixture
def path(tmp_path):
    return tmp_path / "board.log"


@pytest.mark.parametrize("seed", range(5))
def test_every_reader_sees_the_last_whole_edit_in_its_order(path, seed):
    draws, expected, names = random.Random(seed), {}, set()
    boards = [write(path, NOTHING, {}), NOTHING, NOTHING]
    for number in range(600):
        writer, reader = draws.randrange(3), draws.randrange(3)
        before = boards[writer] = read_board(path, boards[writer])
        jobs, key, kind = dict(before.jobs), str(draws.randrange(12)), draws.random()
        if kind < 0.3:
            jobs.pop(key, None)
        if kind > 0.28:  # so now and then a job moves to the end
            jobs[key] = replace(jobs.get(key, job(number)), waited=number)
        written = write(path, before, jobs)
        if written.name == before.name and written.size > before.size and draws.random() < 0.02:
            path.write_bytes(path.read_bytes()[: draws.randrange(before.size, written.size)])  # killed while it wrote
        else:
            boards[writer], expected = written, jobs
        boards[reader] = read_board(path, boards[reader])
        assert list(boards[reader].jobs.items()) == list(expected.items())
        names.add(boards[reader].name)
    assert 2 < len(names) < 60  # both ways of writing were tried


def test_an_edit_of_a_long_queue_adds_one_short_line_and_the_log_stays_bounded(path):
    board = write(path, NOTHING, {str(number): job(number) for number in range(300)})
    whole, sizes = board.size, []
    for number in range(6000):
        board = write(path, board, board.jobs | {"7": job(number)})
        sizes.append(path.stat().st_size)
    assert sizes[0] - whole < whole / 200
    assert whole <= sizes[-1] < max(sizes) < 20 * whole
    assert write(path, board, {}).size < 100


def test_reading_on_leaves_the_earlier_board_as_it_was(path):
    earlier = write(path, NOTHING, {"a": job(1)})
    write(path, earlier, {"b": job(2)})
    assert (read_board(path, earlier).jobs, earlier.jobs) == ({"b": job(2)}, {"a": job(1)})


def test_a_log_that_was_cut_back_is_read_from_its_beginning(path):
    first = write(path, NOTHING, {"a": job(1)})
    second = write(path, first, first.jobs | {"b": job(2)})
    path.write_bytes(path.read_bytes()[: first.size])
    assert read_board(path, second).jobs == first.jobs


@pytest.mark.parametrize("line", [b"\n", b"\xff\x00\n", b"[1]\n", b'{"a": 1}\n', b'{"a": {"x": 1}}\n', b'{"a": {"is\n'])
def test_a_damaged_line_is_damage_to_those_who_have_read_the_rest_and_to_newcomers(path, line):
    board = write(path, NOTHING, {"a": job(1)})
    path.write_bytes(path.read_bytes() + line)
    for earlier in board, NOTHING:
        with pytest.raises(DAMAGE):
            read_board(path, earlier)
