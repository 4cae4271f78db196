import csv
import io
from pathlib import Path
from urllib.parse import quote

import pytest
from hypothesis import given
from hypothesis import strategies as st

from llna import InputError
from pages.mark.marking import NO_LINK, NOT_SOLVED, SOLVED, UNREADABLE, marked
from pages.mark.pasted import read_pasted

STORED = Path(__file__).parents[2] / "stored/challenges.tsv"
CLUB = "https://llna.example/class/challenge?goal=spread&threshold=0.5&kind=karate&pattern=empty&allow=flip,cut"
RIGHT = f"{CLUB}#moves=flip0.flip4.flip33.end"


def rows_of(solutions, challenge=CLUB):
    return marked({"challenge": challenge, "solutions": solutions})["rows"]


@pytest.mark.parametrize(
    ("pasted", "name"),
    [
        ("Ann Lee\t{}", "Ann Lee"),
        ("{}\tAnn Lee", "Ann Lee"),
        ("\ufeffAnn,{}\r\n", "Ann"),
        ('"Lee, Ann","{}",10:42', "Lee, Ann, 10:42"),
        ("Ann;{};late", "Ann, late"),
        ("Ann,{},late", "Ann, late"),
        ("Ann (group 2): <{}>.", "Ann (group 2)"),
        ("Zoë O'Neill - {}", "Zoë O'Neill"),
        ("\n王芳\n{}\n\n", "王芳"),
        ("<b>Ann</b> {}", "<b>Ann</b>"),
        ("Ann\n\n{}", "Ann"),
        ("Ann [{}]({})", "Ann"),
        ("{}", ""),
    ],
)
def test_a_name_is_whatever_stands_beside_the_link(pasted, name):
    (entry,) = read_pasted(pasted.replace("{}", RIGHT)).entries
    assert (entry.name, entry.link) == (name, RIGHT)


def test_a_line_may_have_several_links():
    assert [each.name for each in read_pasted(f"Ann {RIGHT}, Bo: {RIGHT}").entries] == ["Ann", "Bo"]


def test_signed_messages_are_named_from_below():
    marks = marked({"challenge": CLUB, "solutions": f"{CLUB}#moves=end\nAnn\n\n{RIGHT}\nBo"})
    assert [(row["name"], row["result"]) for row in marks["rows"]] == [("Ann", NOT_SOLVED), ("Bo", SOLVED)]
    assert "from below" in marks["summary"]


def test_mails_are_named_by_their_senders_and_only_links_are_counted():
    mail = "From: {} <x@school.example>\nSubject: homework\n\nHi, here it is:\n{}\nBest wishes\n"
    marks = marked({"challenge": CLUB, "solutions": mail.format("Ann", RIGHT) + mail.format("Bo", "Sorry, none.")})
    assert [(row["name"][:3], row["result"]) for row in marks["rows"]] == [("Ann", SOLVED), ("Bo ", NO_LINK)]
    assert marks["summary"].startswith("Solved: 1 of 1 link, the best in 3 moves. 1 line had no link.")


@pytest.mark.parametrize(
    ("link", "result", "moves", "detail"),
    [
        (RIGHT, SOLVED, 3, "34 of 34"),
        (RIGHT.replace("&", "&amp;"), SOLVED, 3, "34 of 34"),
        (f"https://filter.example/?url={quote(RIGHT, safe='')}&data=1", SOLVED, 3, "34 of 34"),
        (RIGHT.replace("threshold=0.5", "rule=threshold:0.5&title=Mine&embed=1"), SOLVED, 3, "34 of 34"),
        (f"{CLUB}&solved=1&isSolved=true#moves=flip11.end", NOT_SOLVED, 1, "1 of 34"),
        (f"{CLUB}#moves=end", NOT_SOLVED, 0, "0 of 34"),
        (f"{CLUB}#moves=flip0.flip4.flip33.flip1.end", UNREADABLE, None, "allows 3"),
        (f"{CLUB}&most=4#moves=flip0.flip4.flip33.flip1.end", UNREADABLE, None, "differ: most"),
        (f"{CLUB}&pinned=0,4#moves=flip33.end", UNREADABLE, None, "differ: pinned"),
        (f"{CLUB}#flips=0_0.4&moves=flip33.end", UNREADABLE, None, "differ: flips"),
        (RIGHT.replace("0.5", "0.1"), UNREADABLE, None, "differ: rule"),
        (RIGHT.replace("0.5", "half"), UNREADABLE, None, "half"),
        (CLUB, UNREADABLE, None, "has no moves"),
        ("https://llna.example/watch?rule=life", UNREADABLE, None, "not the link of a challenge"),
        ("http://[oops/challenge", UNREADABLE, None, "not a valid link"),
        pytest.param(f"http://a/{'?a=' * 3000}/challenge?", UNREADABLE, None, "not the link", id="wrapped without end"),
        ("forgot it", NO_LINK, None, ""),
    ],
)
def test_only_the_moves_are_believed_and_a_bad_link_spoils_no_other_row(link, result, moves, detail):
    first, row, last = rows_of(f"Ann {RIGHT}\nBo {link}\nCy {RIGHT}")
    assert (row["result"], row["moves"]) == (result, moves)
    assert detail in row["detail"]
    assert first["result"] == last["result"] == SOLVED


def test_a_link_cut_anywhere_gets_its_own_row_and_is_not_judged():
    rows = rows_of("\n".join(f"Ann {RIGHT[:length]}" for length in range(len(RIGHT))))
    assert [row["result"] for row in rows] == [NO_LINK] * len("https://") + [UNREADABLE] * (
        len(RIGHT) - len("https://")
    )


@given(st.lists(st.text(st.characters(), max_size=12) | st.sampled_from([RIGHT, CLUB, "\n", "moves=", "#", "%"])))
def test_any_text_gives_a_table(pieces):
    marks = marked({"challenge": CLUB, "solutions": f"Ann {RIGHT}\n{''.join(pieces)}"})
    assert len(list(csv.reader(io.StringIO(marks["csv"], newline="")))) == 1 + len(marks["rows"])
    assert marks["rows"][0]["result"] == SOLVED


def test_a_name_is_no_formula_in_the_csv():
    marks = marked({"challenge": CLUB, "solutions": f"=SUM(A1:A9) {RIGHT}\n@Bo {CLUB}"})
    ann, bo = csv.DictReader(io.StringIO(marks["csv"]))
    assert (ann["name"], ann["moves"], bo["name"], bo["moves"]) == ("'=SUM(A1:A9)", "3", "'@Bo", "")
    assert marks["summary"] == "Solved: 1 of 2 links, the best in 3 moves. 1 could not be checked."


@pytest.mark.parametrize(
    ("challenge", "solutions", "field"),
    [
        ("", RIGHT, "challenge"),
        (f"{CLUB}&most=0", RIGHT, "challenge"),
        (CLUB, " ", "solutions"),
        (CLUB, "a\n" * 1001, "solutions"),
    ],
    ids=range(4),
)
def test_a_fault_of_the_whole_names_its_box(challenge, solutions, field):
    with pytest.raises(InputError) as error:
        rows_of(solutions, challenge)
    assert error.value.field == field


@pytest.mark.parametrize("line", STORED.read_text().splitlines(), ids=lambda line: line.split("\t")[0])
def test_links_that_were_handed_in_keep_their_verdict(line):
    _, link, outcome = line.split("\t")
    (row,) = rows_of(link, link)
    assert (row["result"], row["detail"]) == (SOLVED, outcome)
