"""Choosing among the ways to read a table, or asking which is meant."""

from dataclasses import replace
from typing import Any

from llna.checks import InputError, shown
from llna.networks.files.draft import Draft, Source
from llna.networks.files.options import Options
from llna.networks.files.questions import AmbiguousFileError, NodeTableError, Offer
from llna.networks.files.tables.column_names import certain_ends
from llna.networks.files.tables.edge_layouts import edge_layouts
from llna.networks.files.tables.edge_values import column_for_min_weight
from llna.networks.files.tables.layout import CLEAR_LEAD, CUSTOM, Layout
from llna.networks.files.tables.list_layouts import list_layouts
from llna.networks.files.tables.matrix import read_matrix
from llna.networks.files.tables.matrix_layouts import matrix_layouts
from llna.networks.files.tables.offers import described, doubt_between, try_layouts
from llna.networks.files.tables.pairs import read_pairs, weight_column
from llna.networks.files.tables.sample import Sample
from llna.networks.files.tables.splitting import ATTRIBUTES
from llna.networks.files.wording import Assumed, broken, counted

_SHOWN_ROWS = 8
_MOST_ALTERNATIVES, _STILL_LIKELY = 3, 3 * CLEAR_LEAD  # layouts that a preview offers, and their points behind the best


def read_table(source: Source) -> tuple[str, Draft]:
    """Return a table's format and its network."""
    sample, glimpse = Sample(source), source.glimpse
    ranked = _ranked(sample, source.options)
    best, networks = ranked[0], [each for each in ranked if not each.refusal]
    glimpse.rows = [*filter(None, [networks[0].header]), *sample.rows[networks[0].start :]][:_SHOWN_ROWS]
    glimpse.has_header = networks[0].header is not None

    def try_out(layout: Layout, options: dict[str, Any]) -> Draft:
        chosen = replace(source.options, format=options.get("format", source.options.format))
        return _read(replace(source, options=chosen, changes=[]), sample, layout)

    close = [each for each in ranked if each.points > best.points - CLEAR_LEAD]
    if best.refusal and best.refusal.field != "file":  # nothing is known, so the least unlikely are offered
        close = [best, *(each for each in networks if each.points > networks[0].points - CLEAR_LEAD)]
    if len(close) > 1:
        offers, errors = try_layouts(close, ranked, try_out)
        if offers and (errors or len(offers) > 1):
            doubt = errors[0] if errors and errors[0].field != "columns" else broken(sample.line, doubt_between(offers))
            raise AmbiguousFileError(str(doubt), offers)
    if not best.refusal:
        glimpse.format, glimpse.tie = best.format, best.tie
        glimpse.ends = best.columns if best.format == "edge-list" else () if best.label is None else (best.label,)
    likely = [each for each in networks[:_MOST_ALTERNATIVES] if each.points > max(0, best.points - _STILL_LIKELY)]

    def find_offers() -> list[Offer]:
        offers, _ = try_layouts(likely, ranked, try_out)
        return offers if len(offers) > 1 else []

    if len(likely) > 1:
        glimpse.find_offers = find_offers
    _note_layout(source, sample, ranked)
    draft = _read(source, sample, best)
    sample.comments.note(sample.table, sample.line, source.changes)
    return best.format, draft


def _ranked(sample: Sample, options: Options) -> list[Layout]:
    """Return the layouts that the options allow, the likeliest first."""
    wanted = options.format or ("edge-list" if options.columns or options.tie else None)
    finders = [edge_layouts] if wanted == "edge-list" else [edge_layouts, matrix_layouts, list_layouts]
    layouts = [each for find in finders for each in find(sample, options) if wanted in (None, each.format)]
    if wanted == "edge-list" and len({*layouts[0].columns}) < 2:
        raise InputError("columns must be two different columns.", "columns")
    layouts = [each for each in layouts if each.tie not in each.columns]
    if not layouts:
        raise broken(sample.line, "no rows fit these options.", "tie" if options.tie else "format")
    most = max(each.points for each in layouts)
    layouts = [replace(each, points=max(each.points, most - 1)) if each.is_open else each for each in layouts]
    return sorted(layouts, key=lambda each: -each.points)


def _read(source: Source, sample: Sample, layout: Layout) -> Draft:
    if layout.refusal:
        raise layout.refusal
    if all(row == layout.header for row in sample.rows[layout.start :]):
        raise broken(sample.line, "this is a header, and no edges follow it.")
    if layout.header and len(sample.below) != sample.width and not "".join(sample.below[0]).strip("-=:"):
        raise broken(sample.lines[layout.start], "this underlines the header: it is not a number or a name. Remove it.")
    return (read_matrix if layout.format in ("matrix", "two-mode") else read_pairs)(source, sample, layout)


def _note_layout(source: Source, sample: Sample, ranked: list[Layout]) -> None:
    layout, changes, options = ranked[0], source.changes, source.options
    if title := layout.start - bool(layout.header):
        text = shown(" ".join(filter(None, sample.rows[0][:20])))
        changes.append(Assumed(f"Skipped {counted(title, 'title line')}, starting with {text}."))
    if layout.header:
        changes.append(f"Read line {sample.line:,} as the header.")
    if layout.format in ("adjacency-list", "edge-index", "two-mode") and not options.format:
        changes.append(Assumed(f"Read the table as {described(layout)}."))
    if layout.format != "edge-list":
        return
    rows = sample.rows[layout.start :]
    filled = {at for row in rows for at, cell in enumerate(row[:1000]) if cell not in ("", "{}", ATTRIBUTES)}
    weighing = column_for_min_weight(source, sample, layout)
    if weighing is not None:
        changes.append(f"Took the weights from column {layout.title(weighing)}.")
    ignored = filled - {*layout.columns, layout.tie, weight_column(sample, layout), weighing}
    rival = next((each.points for each in ranked if each.format == "edge-list" and each.columns != layout.columns), 0)
    is_guess = not options.columns and layout.columns != certain_ends(layout.header or sample.comment_names)
    if ignored or (is_guess and rival > max(CUSTOM, layout.points - 2 * CUSTOM)):
        others = f", and ignored {counted(len(ignored), 'other column')}" if ignored else ""
        sentence = f"Took the edges from columns {layout.title(*layout.columns)}{others}."
        changes.append(Assumed(sentence) if is_guess else sentence)
    if is_guess and _may_list_groups(sample, ranked):
        changes.append(Assumed("Read each row as an edge. A column never repeats, so this may be a table of nodes."))
    if options.min_weight is None and any(row[-1] == ATTRIBUTES for row in rows):
        changes.append("Ignored the weights or other attributes.")


def _may_list_groups(sample: Sample, ranked: list[Layout]) -> bool:
    """Return whether the edges could as well be each node's group, which no value tells apart."""
    if not any(each.points > 0 and isinstance(each.refusal, NodeTableError) for each in ranked):
        return False
    first, second = (sample.columns[at].values for at in ranked[0].columns)
    return first.keys().isdisjoint(second)
