"""A class's solutions, judged. Only their moves are taken from the links, and replayed on the teacher's challenge."""

from collections import Counter
from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

from llna.checks import InputError
from llna.networks.files.wording import counted
from llna.studies.core.exports import tables_as_csv
from llna.web.jobs.heavy_requests import in_stages
from llna.web.ui.examples import THE_RULE
from llna.web.ui.form import Form
from pages.challenge.challenge import FIELDS, Challenge, form_of, own_settings, replay_seconds
from pages.challenge.goals import Verdict
from pages.challenge.moves import read_moves
from pages.mark.pasted import Entry, read_pasted, settings_in

MOST_ENTRIES = 1000
SOLVED, NOT_SOLVED, UNREADABLE, NO_LINK = "solved", "not solved", "cannot be checked", "no link"

_WORDING = ("title", "story")
_SECONDS_PER_CHARACTER = 2e-7  # of the pasted text


class Row(NamedTuple):
    """A row of the table. `solution` is the moves, as a link spells them."""

    line: int
    name: str
    result: str
    moves: int | None = None
    detail: str = ""
    solution: str = ""


def marked(sent: dict[str, Any]) -> dict[str, Any]:
    """Return the table for the `challenge`'s link and the pasted `solutions`, and the same as CSV."""
    form, (entries, remark) = _teachers_form(sent), read_pasted(str(sent.get("solutions") or ""))
    try:
        challenge = Challenge.read(form)
    except InputError as error:
        raise InputError(f"The challenge's link cannot be used. {error}", "challenge") from None
    if not entries:
        raise InputError("Paste your students' links, one on each line.", "solutions")
    if len(entries) > MOST_ENTRIES:
        raise InputError(f"Up to {MOST_ENTRIES:,} lines can be checked at once, not {len(entries):,}.", "solutions")

    @cache  # much of a class finds the same solution
    def verdict_on(moves: str) -> Verdict:
        return challenge.replay(read_moves(moves))[2]

    terms = _terms(form)
    rows = [_row(entry, terms, verdict_on) for entry in entries]
    columns = dict(zip(Row._fields, zip(*rows, strict=True), strict=True))
    return {
        "title": challenge.title,
        "task": challenge.task,
        "summary": f"{_summary(rows)} {remark}".strip(),
        "rows": [row._asdict() for row in rows],
        "csv": "".join(tables_as_csv([({}, columns)])),
    }


def marking_seconds(sent: dict[str, Any]) -> float:
    """Return the time for `marked`."""
    text = str(sent.get("solutions") or "")

    def replaying() -> float:
        try:
            return replay_seconds(_teachers_form(sent), len(read_pasted(text).entries))
        except InputError:  # which `marked` words for the teacher
            return 0

    return in_stages(lambda: len(text) * _SECONDS_PER_CHARACTER, replaying)


def _teachers_form(sent: dict[str, Any]) -> Form:
    try:
        settings = settings_in(str(sent.get("challenge") or ""))
    except InputError as error:
        raise InputError(f"{error} Paste the link that you gave to your class.", "challenge") from None
    if "goal" not in settings:
        raise InputError("This link names no goal. Paste the whole link that you gave to your class.", "challenge")
    return form_of(settings)


def _row(entry: Entry, terms: dict[str, str], verdict_on: Callable[[str], Verdict]) -> Row:
    if not entry.link:
        return Row(entry.line, entry.name, NO_LINK)
    try:
        moves = _moves_in(entry.link, terms)
        verdict = verdict_on(moves)
    except InputError as error:
        return Row(entry.line, entry.name, UNREADABLE, detail=str(error))
    result = SOLVED if verdict.is_solved else NOT_SOLVED
    return Row(entry.line, entry.name, result, len(read_moves(moves)), verdict.outcome, moves)


def _moves_in(link: str, wanted: dict[str, str]) -> str:
    settings = settings_in(link)
    if not settings.get("moves"):
        raise InputError("The link has no moves: it is cut off, or is the challenge's own.", "link")
    given = _terms(form_of(settings))
    differing = [key for key in FIELDS if wanted.get(key) != given.get(key)]
    if differing:
        raise InputError(f"The link is for another challenge. These settings differ: {', '.join(differing)}.", "link")
    return settings["moves"]


def _terms(form: Form) -> dict[str, str]:
    """Return the settings that a solution depends on. A rule can be spelled in several ways."""
    settings = {key: value for key, value in own_settings(form).items() if key not in (*_WORDING, *THE_RULE)}
    return settings | {"rule": str(form.rule)}


def _summary(rows: list[Row]) -> str:
    results = Counter(row.result for row in rows)
    solved = f"Solved: {results[SOLVED]:,} of {counted(len(rows) - results[NO_LINK], 'link')}"
    if results[SOLVED]:
        solved += f", the best in {counted(min(row.moves or 0 for row in rows if row.result == SOLVED), 'move')}"
    sentences = [f"{solved}."]
    if results[UNREADABLE]:
        sentences.append(f"{results[UNREADABLE]:,} could not be checked.")
    if results[NO_LINK]:
        sentences.append(f"{counted(results[NO_LINK], 'line')} had no link.")
    return " ".join(sentences)
