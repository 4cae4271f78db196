"""Walking through XML with expat: streamed, within limits, and without entities."""

import re
from xml.parsers import expat

from llna.checks import InputError, shown
from llna.networks.files.draft import Draft, Source
from llna.networks.files.formats.declared import DeclaredNetwork, check_counts_early
from llna.networks.files.limits import LONGEST_LINE
from llna.networks.files.wording import broken

_STEP = 1 << 20
# The text is decoded already, and people leave blank lines above the declaration, so it goes. So does a DOCTYPE that
# only points to a DTD: with one, expat drops unknown entities from attributes without a word.
_PROLOGUE = re.compile(
    r"\s*+(?P<declaration><\?xml\s[^>]*+>)?(?:\s|<!--(?:(?!-->).)*+-->)*+(?P<doctype><!DOCTYPE[^\[>]*+>)?",
    re.IGNORECASE | re.DOTALL,
)


class XmlReader:
    """The part that GraphML and GEXF share. Names come in lower case and without a namespace, so any version fits."""

    root = ""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.network = DeclaredNetwork(source)
        self.graphs = self.nested_nodes = 0
        self.path: list[str] = []
        self.parser = expat.ParserCreate("utf-8")
        self.parser.buffer_text = True
        self.parser.StartDoctypeDeclHandler = self._refuse_doctype
        self.parser.StartElementHandler = self._start
        self.parser.EndElementHandler = self._end

    @property
    def line(self) -> int:
        """The line that is being read."""
        return self.parser.CurrentLineNumber

    def enter(self, tag: str, attributes: dict[str, str]) -> None:
        """Handle an element's start. `path` holds its ancestors."""

    def leave(self, tag: str) -> None:
        """Handle an element's end. `path` holds its ancestors."""

    def read(self) -> Draft:
        """Return the first graph in the file."""
        check_counts_early(self.source, r"<{}\s")
        text, fed = self.source.text, 0
        try:
            for start in range(0, len(text), _STEP):
                piece = text[start : start + _STEP]
                encoded = (piece if start else _without_prologue(piece)).encode()
                self.parser.Parse(encoded, False)
                fed += len(encoded)
                if fed - self.parser.CurrentByteIndex > LONGEST_LINE:  # expat rereads an unfinished tag at each step
                    raise broken(self.line, f"a tag or a comment is longer than the limit of {LONGEST_LINE:,} bytes.")
            self.parser.Parse(b"", True)
        except expat.ExpatError as error:
            raise broken(error.lineno, self._explained(error)) from None
        if self.nested_nodes:
            self.source.changes.append(f"Flattened nested graphs, which hold {self.nested_nodes:,} of the nodes.")
        return self.network.draft(self.graphs)

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        tag = name.rpartition(":")[2].lower()
        if not self.path:
            if tag != self.root:
                raise InputError(f"The file's XML starts with {shown(name)}, not {self.root!r}.", "format")
        else:
            self.graphs += tag == "graph" and len(self.path) == 1
            if self.graphs <= 1:
                if not "".join(attributes).islower():
                    attributes = {key.lower(): value for key, value in attributes.items()}
                self.enter(tag, attributes)
        self.path.append(tag)
        self.source.limits.check_nesting(len(self.path))

    def _end(self, _name: str) -> None:
        tag = self.path.pop()
        if self.graphs <= 1:
            self.leave(tag)

    def _refuse_doctype(self, *_details: object) -> None:
        raise broken(self.line, "the DOCTYPE may declare XML entities, which are never expanded. Remove it.")

    def _explained(self, error: expat.ExpatError) -> str:
        reason = expat.ErrorString(error.code)
        if reason in (expat.errors.XML_ERROR_NO_ELEMENTS, expat.errors.XML_ERROR_UNCLOSED_TOKEN):
            return "the XML ends before all its elements are closed. Is the file cut short?"
        hint = " In names, write & as &amp; and < as &lt;." if self.path and "token" in reason else ""
        return f"the XML is broken at column {error.offset + 1:,}: {reason}.{hint}"


def _without_prologue(start: str) -> str:
    prologue = _PROLOGUE.match(start)
    for part in "declaration", "doctype":
        if prologue and prologue[part]:
            start = start[: prologue.start(part)] + re.sub(".", " ", prologue[part]) + start[prologue.end(part) :]
    return start
