"""Reading a table as the edge list or the matrix that it is."""

from llna.networks.files.draft import Draft, Source
from llna.networks.files.tables.comments import CommentRule
from llna.networks.files.tables.delimiters import EXCEL_HINT, find_delimiter, sample_lines
from llna.networks.files.tables.edge_list import read_edge_list
from llna.networks.files.tables.matrix import read_matrix
from llna.networks.files.tables.matrix_layout import find_matrix_layout
from llna.networks.files.tables.opening import read_opening
from llna.networks.files.tables.splitting import Table
from llna.networks.files.wording import counted, line_at


def read_table(source: Source) -> tuple[str, Draft]:
    """Return a table's format and its network."""
    text, options, changes = source.text, source.options, source.changes
    source.limits.check_lines(text)
    unmarked, marked = sample_lines(text)
    tagged = [line for line in marked[:200] if options.comments is False or line[1:2].isalnum()]
    delimiter = options.delimiter or find_delimiter(text, unmarked if len(unmarked) > 1 else unmarked + tagged)
    comment_rule = CommentRule(unmarked, marked, delimiter, options.comments)
    table = Table(text, delimiter, comment_rule)
    hint = EXCEL_HINT.match(text, 0, 1000)
    opening = read_opening(table, line_at(text, hint.end()) if hint else 1, options.header, changes)
    if layout := find_matrix_layout(opening, options):
        found, draft = "matrix", read_matrix(source, table, opening, layout)
    else:
        found, draft = "edge-list", read_edge_list(source, table, opening)
    if table.comment_lines:
        last = table.last_comment_line
        among_data = f", the last on line {last:,}" if last > opening.lines[0] else ""
        changes.append(f"Skipped {counted(table.comment_lines, 'comment line')}{among_data}.")
    if doubtful := [line for line in comment_rule.lines_read_as_rows if line >= opening.lines[0]]:
        changes.append(
            f"Read {counted(len(doubtful), 'line')} starting with # or % as data, from line {min(doubtful):,}."
        )
    return found, draft
