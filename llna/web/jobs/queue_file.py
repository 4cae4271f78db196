"""The queue's file: JSON with a line for each job, so that a reader parses only the jobs that have changed."""

import orjson

from llna.web.jobs.fairness import Job, Jobs


class JobLines:
    """Turns jobs into the file's content and back. It remembers the last of either, and shares those jobs."""

    def __init__(self) -> None:
        self._known: dict[bytes, tuple[str, Job]] = {}

    def parse(self, content: bytes) -> Jobs:
        """Return the jobs. Damage raises a ValueError, a TypeError or an AttributeError."""
        if not (content.startswith(b"{") and content.endswith(b"}")):
            raise ValueError("the queue's file is cut short")
        lines, known = filter(None, content[1:-1].split(b",\n")), self._known
        self._known = known = {line: known.get(line) or _entry(line) for line in lines}
        return dict(known.values())

    def spell(self, jobs: Jobs) -> bytes:
        """Return the content."""
        self._known = {
            orjson.dumps({key: job}, option=orjson.OPT_SERIALIZE_NUMPY)[1:-1]: (key, job) for key, job in jobs.items()
        }
        return b"{" + b",\n".join(self._known) + b"}"

    def forget(self) -> None:
        """Give the jobs up to a caller who will change them, and may fail before it spells them."""
        self._known = {}


def _entry(line: bytes) -> tuple[str, Job]:
    ((key, values),) = orjson.loads(b"{" + line + b"}").items()
    return key, Job(**values)
