"""The report as one HTML file that asks for nothing else."""

import json
import re
from collections.abc import Iterable, Sequence
from html import escape
from importlib.resources import files

from llna.figures import plotly_js
from llna.figures.theme import Figure
from llna.reproduce import published
from llna.reproduce.content import Claim, Difference, Evidence, Plate, Section
from llna.reproduce.criteria import EXPLANATIONS, Check, Verdict
from llna.reproduce.experiments import Sizes
from llna.version import __version__

_POLICY = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:"
_MARKS = {Verdict.AGREES: "✓", Verdict.DISAGREES: "✕", Verdict.UNDECIDED: "?", Verdict.NOT_JUDGED: "–"}
_TITLE = "Essential metrics for Life on graphs, recomputed"
_NOT_CHECKED = (
    "Results quoted from other work: the 99% of genetic algorithms.",
    'Remarks that name no rules or amounts: that "many rules" have phase transitions, that those correlate least, that '
    'correlations are "quite similar" between topologies, and that the complemented candidates "often" misclassify.',
    "The published images. Our figures follow their captions, and the claims compare what the text says of them.",
)


def render(
    summary: str,
    sections: Sequence[Section],
    differences: Sequence[Difference],
    seed: int,
    sizes: Sizes,
    *,
    quick: bool,
) -> str:
    """Return the whole page."""
    parts = {
        "Overview": _overview([claim for section in sections for claim in section.claims]),
        "How agreement is decided": _method(sizes),
        **{section.title: "".join(map(_plate, section.plates)) + _claims(section.claims) for section in sections},
        "Where text and numbers differ": "".join(_difference(each, quick) for each in differences),
        "Not checked": _list(map(_prose, _NOT_CHECKED)),
    }
    links = "".join(f'<a href="#{_slug(title)}">{escape(title)}</a>' for title in parts)
    body = "\n".join(
        f'<section id="{_slug(title)}"><h2>{escape(title)}</h2>{html}</section>' for title, html in parts.items()
    )
    warning = (
        f'<p class="warning" role="note"><strong>Quick run.</strong> It samples {sizes.networks} networks × '
        f"{sizes.starts} starts where the paper has {published.NETWORKS} × {published.STARTS}. The curves are rough, "
        "and no sampled claim is judged. Leave out <code>--quick</code> for a real comparison.</p>"
    )
    return f"""<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{_POLICY}">
<link rel="icon" href="data:,">
<title>{"Quick run: " if quick else ""}{_TITLE}</title>
<style>{_resource("page.css")}</style>
</head>
<body>
<header>
<h1>{_TITLE}</h1>
<p>Published values are from {escape(published.CITATION)}. Those marked as the authors' data are from
{published.REPOSITORY} (MIT licence). All others were computed by llna {__version__} with
<code>llna reproduce --seed {seed}{" --quick" if quick else ""}</code>.</p>
{warning if quick else ""}
<p class="summary">{escape(summary)}</p>
<noscript><p class="warning">The figures need JavaScript. The tables do not.</p></noscript>
<nav aria-label="Contents">{links}</nav>
</header>
<main>
{body}
</main>
<script>{plotly_js.trimmed(plotly_js.installed())}</script>
<script>{_resource("page.js")}</script>
</body>
</html>
"""


def _overview(claims: Sequence[Claim]) -> str:
    def item(claim: Claim) -> str:
        values = f"Published: {claim.check.published}. Ours: {claim.check.ours}. {claim.check.criterion}."
        return (
            f'<a href="#claim-{claim.key}">{escape(claim.statement)}</a><br><span class="muted">{escape(values)}</span>'
        )

    def having(verdict: Verdict) -> list[Claim]:
        return [claim for claim in claims if claim.check.verdict is verdict and not claim.is_explained]

    groups = {
        "Disagree, and not shown to agree under another setting": having(Verdict.DISAGREES),
        "Disagree as written, but agree under another setting": [claim for claim in claims if claim.is_explained],
        "Undecided at this sample size": having(Verdict.UNDECIDED),
    }
    lists = "".join(f"<h3>{title}</h3>{_list(map(item, group))}" for title, group in groups.items() if group)
    return (
        "<p>A claim's verdict follows the text as written. Where another setting may explain a published value, the "
        f"claim has a second row for it, which does not change that verdict. Small figures under our values "
        f"are 95% intervals. HW is the Hamming weight, and BS the Boolean sensitivity.</p>{lists}"
    )


def _method(sizes: Sizes) -> str:
    criteria = _list(f"<strong>{name}.</strong> {escape(text)}" for name, text in EXPLANATIONS.items())
    return (
        f"<p>Every claim falls under one of four criteria, fixed in advance and the same for every seed.</p>{criteria}"
        f"<p>An experiment is {sizes.networks} networks × {sizes.starts} starts at each point, and the figures show "
        "one. Runs on one network are not independent, so a rate's interval takes the network as the sampling unit, "
        "and the best p and the least lead are bootstrapped over networks. Medians, counts and correlations are "
        f"the mean of {sizes.repeats} experiments on independent seeds. The races and the rate at p = "
        f"{published.PEAK_P} use {sizes.repeats * sizes.networks} networks.</p>"
    )


def _claims(claims: Sequence[Claim]) -> str:
    header = "".join(f'<th scope="col">{name}</th>' for name in ("Claim", "Published", "Ours", "Criterion", "Verdict"))
    return f'<table class="claims"><thead><tr>{header}</tr></thead>{"".join(map(_claim, claims))}</table>'


def _claim(claim: Claim) -> str:
    title = f'{escape(claim.statement)} <span class="muted place">{escape(claim.place)}</span>'
    rows = f"<tr>{_cells(title, claim.check)}</tr>"
    if other := claim.alternative:
        title = (
            f'↳ {escape(other.setting)} <a class="place" href="#difference-{other.topic}">difference {other.topic}</a>'
        )
        rows += f'<tr class="alternative">{_cells(title, other.check)}</tr>'
    return f'<tbody id="claim-{claim.key}">{rows}</tbody>'


def _cells(title: str, check: Check) -> str:
    interval = f" <small>{escape(check.interval)}</small>" if check.interval else ""
    mark = f'<span aria-hidden="true">{_MARKS[check.verdict]}</span>'
    return (
        f'<th scope="row">{title}</th>'
        f'<td data-label="Published">{escape(check.published)}</td>'
        f'<td data-label="Ours">{escape(check.ours)}{interval}</td>'
        f'<td class="criterion">{escape(check.criterion)}</td>'
        f'<td><span class="verdict {_slug(check.verdict)}">{mark} {check.verdict}</span></td>'
    )


def _plate(plate: Plate) -> str:
    panels = "".join(
        f'<div><h4>{escape(title)}</h4><div class="plot" role="img" aria-label="{escape(f"{plate.name}: {title}")}">'
        f'</div><script type="application/json">{_figure_json(figure)}</script></div>'
        for title, figure in plate.panels.items()
    )
    calls = "\n".join(result.request.to_python() for result in plate.results)
    python = f"<details><summary>In Python</summary><pre>{escape(calls)}</pre></details>" if calls else ""
    caption = f"<figcaption><strong>{escape(plate.name)}.</strong> {escape(plate.caption)}</figcaption>"
    return f'<figure id="{_slug(plate.name)}">{caption}<div class="panels">{panels}</div>{python}</figure>'


def _figure_json(figure: Figure) -> str:
    # The dashboard's figures invite clicks, which do nothing here. And "<" could end the script element.
    text = json.dumps(figure, ensure_ascii=False, allow_nan=False, separators=(",", ":"))
    return text.replace("<br>Click to toggle", "").replace("<", "\\u003c")


def _difference(difference: Difference, quick: bool) -> str:
    warning = '<p class="warning">This explanation rests on full runs. The quick sample below cannot support it.</p>'
    setting = f"<p>The setting that comes closest to the published result:</p><pre>{escape(difference.setting)}</pre>"
    return (
        f'<article id="difference-{difference.topic}"><h3>{difference.topic}. {escape(difference.title)}</h3>'
        + (warning if quick and difference.is_sampled else "")
        + "".join(f"<p>{_prose(paragraph)}</p>" for paragraph in difference.paragraphs)
        + _evidence(difference.evidence)
        + "".join(map(_plate, difference.plates))
        + setting
        + "</article>"
    )


def _evidence(evidence: Evidence) -> str:
    def cell(text: str) -> str:
        value, _, interval = escape(text).partition("\n")
        return f"<td>{value} <small>{interval}</small></td>" if interval else f"<td>{value}</td>"

    header = "".join(f'<th scope="col">{escape(name)}</th>' for name in evidence.header)
    rows = "".join(
        f'<tr><th scope="row">{escape(name)}</th>{"".join(map(cell, rest))}</tr>' for name, *rest in evidence.rows
    )
    return (
        f'<div class="evidence"><table><caption>{escape(evidence.caption)}</caption>'
        f"<thead><tr>{header}</tr></thead><tbody>{rows}</tbody></table></div>"
    )


def _list(items: Iterable[str]) -> str:
    return f"<ul>{''.join(f'<li>{item}</li>' for item in items)}</ul>"


def _prose(text: str) -> str:
    return re.sub(r"`(.+?)`", r"<code>\1</code>", escape(text))


def _slug(text: str) -> str:
    return re.sub(r"[^a-z0-9]+", "-", text.lower())


def _resource(path: str) -> str:
    return files(__package__).joinpath(path).read_text(encoding="utf-8")
