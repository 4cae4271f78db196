"""What one job computes: the requests that a page waits for, and slow extras that it draws when they come."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass

from llna.checks import InputError
from llna.studies.core.request import Request
from llna.web.server.limits import check_requests, estimated_seconds

_NOT_WORTH_DEFERRING_SECONDS = 0.3


@dataclass(frozen=True)
class Work:
    """A job's two parts. The `late` one runs when nobody else waits."""

    first: Sequence[Request]
    late: Sequence[Request] = ()
    is_cut: bool = False  # the extras are past the server's limits

    @classmethod
    def of(cls, requests: Sequence[Request], may_be_late: Sequence[Request]) -> "Work":
        """Divide the requests. Extras that are quick come with the rest, and those past the limits not at all."""
        if estimated_seconds(may_be_late) <= _NOT_WORTH_DEFERRING_SECONDS:
            return cls(requests)
        first = [request for request in requests if request not in may_be_late]
        try:
            check_requests(requests)
        except InputError:
            return cls(first, is_cut=True)
        return cls(first, may_be_late)

    @property
    def requests(self) -> list[Request]:
        """Both parts."""
        return [*self.first, *self.late]

    @property
    def key(self) -> str:
        """The name of its job."""
        parts = ("".join(request.key for request in part) for part in (self.first, self.late))
        return hashlib.sha256(" ".join(parts).encode()).hexdigest()[:32]
