"""Which node the setting `defect` names."""

from llna.checks import one_of, shown
from llna.networks.node_names import Found, as_mention, as_text, doubt_about_positions, find_nodes
from llna.web.ui.form import Form

BY_LABEL = "label"  # the page writes this as `defect_by`; in a link without it, a number is a position


def chosen_defect(form: Form) -> Found:
    """Return the one node in which the twin differs, and a remark if that reading may surprise."""
    if not form.text("defect_by"):
        return _numbers_first(form)
    one_of(form.text("defect_by"), "defect_by", (BY_LABEL,))
    return _labels_first(form)


def _labels_first(form: Form) -> Found:
    return find_nodes([as_mention(form.text("defect"))], as_text(form.on.labels), "defect", numbers_may_count=True)


def _numbers_first(form: Form) -> Found:
    """Read a link without `defect_by`: digits are a position, and a repeated label is the first node that has it."""
    text, labels = form.text("defect"), as_text(form.on.labels)
    if not isinstance(labels, range) and not text.isdigit() and text in labels:
        node = labels.index(text)
        if labels.count(text) > 1:
            return Found([node], f"Several nodes have the label {shown(text)}. This is the first, at @{node}.")
        return Found([node])
    is_number = not text.startswith("@") and (isinstance(labels, range) or text[-1].isdigit())
    if not is_number:
        return _labels_first(form)
    node = form.whole("defect", 0, len(labels) - 1)
    if not doubt_about_positions([node], labels):
        return Found([node])
    return Found(
        [node],
        f"This link gives a position, counted from 0: {node} is node {shown(labels[node])}. "
        "A number that you type here is a label.",
    )
