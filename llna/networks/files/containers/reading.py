"""Finding the network among the parts of a zip or a workbook."""

import csv
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, fields, replace

import numpy as np

from llna.checks import InputError, shown
from llna.networks.files.choosing import index_of_part, listed, offer_of
from llna.networks.files.containers.many_graphs import find_tu_files, read_tu_graphs, refuse_ogb_collection
from llna.networks.files.containers.parts import Container, Part
from llna.networks.files.containers.sheet_cells import hidden_causes, merged_cells
from llna.networks.files.draft import Draft, Glimpse
from llna.networks.files.formats.readers import READERS, read_draft
from llna.networks.files.limits import ReadLimits
from llna.networks.files.options import Options, valid_options
from llna.networks.files.questions import AmbiguousFileError, NodeTableError, Offer
from llna.networks.files.wording import Assumed, counted

_MOST_NETWORKS = 8  # to count and offer; the part option reaches any other
_MOST_PARTS = 200
_LISTS_OF_EDGES = ("edge-list", "adjacency-list", "edge-index", "sif")  # which may leave out isolated nodes
_RUN_OF_WORDS = re.compile(r"(?:\b[^\W\d_]++,? ){4}[^\W\d_]")
_SENTENCE_END = re.compile(r"[^\W\d_]{3}[.!?](?:\s|$|\")")


@dataclass
class _Attempt:
    """What came of reading a part: a draft, or else an error."""

    part: Part
    size: int = 0
    format: str = ""
    draft: Draft | None = None
    error: InputError | None = None
    is_prose: bool = False
    changes: list[str] = field(default_factory=list)
    glimpse: Glimpse = field(default_factory=Glimpse)

    @property
    def is_candidate(self) -> bool:
        return not self.is_prose and (self.draft is not None or isinstance(self.error, AmbiguousFileError))

    @property
    def is_slight(self) -> bool:
        """Whether it is a table in which no name recurs, as in a list of properties or of ids and names."""
        if isinstance(self.error, AmbiguousFileError) and not self.glimpse.format:
            return all(offer.n_nodes == 2 * offer.n_edges for offer in self.error.offers)
        if self.draft is None or self.format in READERS:
            return False
        return bool(np.bincount(self.draft.edges.ravel()).max(initial=0) <= 1)

    @property
    def is_faulty(self) -> bool:
        """Whether it may be a network that is broken or too large, rather than something else."""
        if self.is_prose or isinstance(self.error, NodeTableError | AmbiguousFileError | None):
            return False
        return str(self.error).startswith(("Line ", "Link ")) or "limit" in str(self.error)


def read_container(
    container: Container, options: Options, limits: ReadLimits, changes: list[str], glimpse: Glimpse
) -> tuple[str, Draft]:
    """Return the format and the network of the part that the part option names, or of the only one with a network."""
    refuse_ogb_collection(container)
    files = find_tu_files(container, options.part)
    if files is None:
        return _ContainerReader(container, options, limits).read(changes, glimpse)
    changes.append(f"Read the file {shown(files.edges.name)} of the zip.")
    graphs = read_tu_graphs(files, options, limits, changes, glimpse)
    if graphs.n_graphs > 1:
        union = f"The file is a collection of {graphs.n_graphs:,} graphs in the TU format, and this is their union."
        changes.append(Assumed(f"{union} In Python, read_networks gives each graph."))
    return "edge-list", graphs.union


class _ContainerReader:
    def __init__(self, container: Container, options: Options, limits: ReadLimits) -> None:
        self.container, self.options, self.limits = container, options, limits
        self.plain_options = valid_options(
            encoding=options.encoding, directed=options.directed, min_weight=options.min_weight
        )
        self.attempts: list[_Attempt] | None = None

    def read(self, changes: list[str], glimpse: Glimpse) -> tuple[str, Draft]:
        container = self.container
        if not container.parts:
            others = f", only {listed(container.ignored)}" if container.ignored else ""
            raise InputError(f"The {container.noun} holds no network{others}.", "file")
        chosen = self._only_network() if self.options.part is None else self._named(self.options.part)
        for each in fields(Glimpse):
            setattr(glimpse, each.name, getattr(chosen.glimpse, each.name))
        if chosen.draft is None:
            raise self._located(chosen)
        changes += [f"Read {self._called(chosen.part)} of the {container.noun}.", *container.changes, *chosen.changes]
        merged = merged_cells(chosen.part.load_xml())
        if merged:
            changes.append(Assumed(f"Read merged cells, such as {merged}, as empty but for the first."))
        draft, node_table = self._with_listed_nodes(chosen, chosen.draft, changes)
        if self.options.part is None:
            self._note_passed_over([each for each in self._others(chosen) if each is not node_table], changes)
        glimpse.find_offers = lambda: self._likely_readings(chosen)
        return chosen.format, draft

    def _named(self, wanted: str) -> _Attempt:
        """Read the part that the option names. What follows its name and a slash chooses within it."""
        parts = self.container.parts
        outer, _, inner = wanted.rpartition("/")
        names = [part.name for part in parts]
        if outer in names and wanted not in names:
            return self._try(parts[names.index(outer)], replace(self.options, part=inner))
        return self._try(parts[index_of_part(wanted, names)], replace(self.options, part=None))

    def _only_network(self) -> _Attempt:
        container = self.container
        if len(container.parts) > _MOST_PARTS:
            many = f"The {container.noun} has {counted(len(container.parts), container.part_noun)}."
            raise InputError(f"{many} Set the part option to the one with the network.", "part")
        is_alone = len(container.parts) == 1
        attempts = [self._try(container.parts[0], self.options)] if is_alone else self._survey(None, self.options)
        self.attempts, networks = attempts, _networks_among(attempts)
        if not networks:
            likeliest = max(attempts, key=lambda each: (each.is_faulty, not each.is_prose, each.size))
            if likeliest.is_prose:
                nothing = f"The {container.noun} holds no network, only prose or a single column."
                raise InputError(_with_causes(nothing, likeliest.part), "file")
            return likeliest
        if len(networks) > 1:
            count = f"{len(networks):,}" if len(attempts) == len(container.parts) else f"{len(networks):,} or more"
            doubt = f"The {container.noun} holds {count} networks."
            raise AmbiguousFileError(doubt, [offer for each in networks for offer in self._offers(each)])
        for attempt in attempts:
            if attempt.is_faulty and networks[0].is_slight:
                return attempt
            if attempt.is_faulty and attempt.size > networks[0].size:
                raise AmbiguousFileError(str(self._located(attempt)), self._offers(networks[0]))
        return networks[0]

    def _others(self, chosen: _Attempt) -> list[_Attempt]:
        if self.attempts is None:
            self.attempts = self._survey(chosen.part, self.plain_options)
        return [each for each in self.attempts if each.part is not chosen.part]

    def _survey(self, skipped: Part | None, options: Options) -> list[_Attempt]:
        attempts, networks = [], 0
        for part in self.container.parts[:_MOST_PARTS]:
            if part is not skipped and networks < _MOST_NETWORKS:
                # Options that are meant for the network would also make one of a table of nodes.
                attempt = self._try(part, self.plain_options)
                if options != self.plain_options and not isinstance(attempt.error, NodeTableError):
                    attempt = self._try(part, options)
                attempts.append(attempt)
                networks += attempt.is_candidate and not attempt.is_slight
        return attempts

    def _try(self, part: Part, options: Options) -> _Attempt:
        attempt, content = _Attempt(part), b""
        if part.is_sheet:
            options = replace(options, delimiter=",", encoding="utf-8")
        try:
            content = part.load()
            attempt.size = len(content)
            attempt.format, attempt.draft = read_draft(content, options, self.limits, attempt.changes, attempt.glimpse)
        except InputError as error:
            attempt.error = error
            attempt.size = attempt.size or (self.limits.unpacked_bytes if "limit" in str(error) else 0)
        is_table = attempt.glimpse.format not in READERS and not isinstance(attempt.error, NodeTableError)
        attempt.is_prose = is_table and (_is_prose(content) or (part.is_sheet and _is_one_column(content)))
        return attempt

    def _called(self, part: Part) -> str:
        return f"the {'sheet' if part.is_sheet else 'file'} {shown(part.name)}"

    def _located(self, attempt: _Attempt) -> InputError:
        """Return a part's error, which says where it is and, if it is a question, keeps to that part."""
        error, part = attempt.error, attempt.part
        place = f"In {self._called(part)} of the {self.container.noun}:"
        if isinstance(error, AmbiguousFileError):
            return AmbiguousFileError(f"{place} {_with_causes(error.doubt, part)}", self._within(part, error.offers))
        message = f"{place} {_with_causes(str(error), part)}"
        if isinstance(error, NodeTableError):
            return NodeTableError(message, error.read_names)
        return InputError(message, error.field if error else "file")

    def _within(self, part: Part, offers: Sequence[Offer]) -> list[Offer]:
        def path(offer: Offer) -> str:
            return f"{part.name}/{offer.options['part']}" if "part" in offer.options else part.name

        if len(self.container.parts) == 1 and not any("part" in offer.options for offer in offers):
            return list(offers)
        return [replace(offer, options={**offer.options, "part": path(offer)}) for offer in offers]

    def _offers(self, attempt: _Attempt) -> list[Offer]:
        called = self._called(attempt.part)
        if attempt.draft is not None:
            draft = self._with_listed_nodes(attempt, attempt.draft, [])[0]
            return [offer_of(called, {"part": attempt.part.name}, draft)]
        inner = attempt.error.offers if isinstance(attempt.error, AmbiguousFileError) else ()
        return [
            replace(offer, description=f"{called}, as {offer.description}", options={"part": "", **offer.options})
            for offer in self._within(attempt.part, inner)
        ]

    def _likely_readings(self, chosen: _Attempt) -> list[Offer]:
        own = self._within(chosen.part, chosen.glimpse.find_offers())
        networks = [each for each in self._others(chosen) if each.is_candidate and not each.is_slight]
        others = [offer for each in networks for offer in self._offers(each)]
        return (own or self._offers(chosen)) + others if others else own

    def _with_listed_nodes(self, chosen: _Attempt, draft: Draft, changes: list[str]) -> tuple[Draft, _Attempt | None]:
        """Return a draft with the further nodes of a table that lists all of its own, and that table."""
        for other in self._others(chosen) if chosen.format in _LISTS_OF_EDGES else []:
            with suppress(InputError):
                names = dict.fromkeys(other.error.read_names()) if isinstance(other.error, NodeTableError) else {}
                if not names:
                    continue
                known = set(draft.labels)
                if names.keys() >= known:
                    if further := [name for name in names if name and name not in known]:
                        nodes = counted(len(further), "node")
                        changes.append(f"Added {nodes} without edges from {self._called(other.part)}.")
                    return replace(draft, labels=draft.labels + further), other
        return draft, None

    def _note_passed_over(self, attempts: list[_Attempt], changes: list[str]) -> None:
        doubtful = [each for each in attempts if each.is_candidate or each.is_faulty]
        certain = [each.part.name for each in attempts if not (each.is_candidate or each.is_faulty)]
        if certain := certain + self.container.ignored:
            changes.append(f"Passed over {listed(certain)}, with no network.")
        if doubtful:
            names = listed([each.part.name for each in doubtful])
            changes.append(Assumed(f"Passed over {names}, which did not read as a network."))


def _with_causes(message: str, part: Part) -> str:
    """Return an error's message with what a sheet's values do not show. Its lines are the sheet's rows."""
    if "limit" in message:
        return message
    line = re.match(r"Line ([0-9,]+):", message)
    return " ".join([message, *hidden_causes(part.load_xml(), int(line[1].replace(",", "")) if line else None)])


def _networks_among(attempts: list[_Attempt]) -> list[_Attempt]:
    candidates = [each for each in attempts if each.is_candidate]
    return [each for each in candidates if not each.is_slight] or candidates[:_MOST_NETWORKS]


def _is_one_column(sheet: bytes) -> bool:
    rows = csv.reader(sheet[:20_000].decode(errors="replace").split("\n"))
    return bool(sheet) and all(sum(map(bool, row)) <= 1 for row in rows)


def _is_prose(content: bytes) -> bool:
    """Return whether a text is mostly sentences, rather than rows of which some cells are."""
    start = content[:20_000].decode(errors="replace").replace("\0", "")
    lines = [line for line in map(str.strip, start.splitlines()) if line and line[0] not in "#%"]
    for delimiter in ",;\t|":
        widths = {re.sub(r'"[^"]*+"', "", line).count(delimiter) for line in lines[:-1] or lines}
        if len(lines) > 2 and len(widths) == 1 and widths != {0}:
            return False
    wordy = [line for line in lines if _RUN_OF_WORDS.search(line)]
    return 2 * sum(map(len, wordy)) > sum(map(len, lines)) and any(map(_SENTENCE_END.search, wordy))
