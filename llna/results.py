"""The classes of the studies' results, for annotations and `isinstance`."""

from typing import TYPE_CHECKING

import llna.studies

if TYPE_CHECKING:
    from llna.studies import *  # noqa: F403
else:
    __all__ = [name for name in llna.studies.__all__ if isinstance(getattr(llna.studies, name), type)]
    globals().update({name: getattr(llna.studies, name) for name in __all__})
