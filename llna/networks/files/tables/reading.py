"""Reading a table as the edge list or the matrix that it is."""

from dataclasses import replace

from llna.networks.files.draft import Draft, Source
from llna.networks.files.tables.column_names import certain_ends
from llna.networks.files.tables.comments import CommentRule
from llna.networks.files.tables.delimiters import EXCEL_HINT, find_delimiter, sample_lines
from llna.networks.files.tables.edge_list import read_edge_list
from llna.networks.files.tables.matrix import read_matrix
from llna.networks.files.tables.matrix_layout import find_matrix_layout
from llna.networks.files.tables.opening import Opening, read_opening
from llna.networks.files.tables.splitting import SPACE, Table, split_line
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
    if not options.columns and (columns := _columns_named_in_comment(table, opening)):
        changes.append(f"Followed the column names in the comment on line {opening.lines[0] - 1:,}.")
        source = replace(source, options=replace(options, columns=columns))
    if layout := find_matrix_layout(opening, source.options):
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


def _columns_named_in_comment(table: Table, opening: Opening) -> tuple[str, str] | None:
    """Return the ends' columns if a comment heads the table, as NumPy writes it, and they are not the first two."""
    above = table.text[:10_000].split("\n")[: opening.lines[0] - 1]
    if not above or not above[-1].startswith(("#", "%")) or certain_ends(opening.rows[0]):
        return None
    names = split_line(above[-1].lstrip("#% "), table.delimiter)
    ends = certain_ends(names)
    if not ends or max(ends) < 2 or len(names) != len(opening.rows[0]):
        return None
    # "# Edges from a to b" is prose, and its words may number as many as the columns.
    if table.delimiter == SPACE and abs(ends[0] - ends[1]) != 1:
        return None
    return str(ends[0] + 1), str(ends[1] + 1)
