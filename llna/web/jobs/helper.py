"""A process that answers its web worker's pickled calls, from stdin to stdout, until the worker closes the pipe."""

import gc
import logging
import os
import pickle
import sys

import psutil

from llna.checks import InputError
from llna.web.server.page_modules import import_pages
from llna.web.server.processes import become_background
from llna.web.server.settings import MEGABYTE

_MOST_MEMORY = 400 * MEGABYTE  # Python seldom returns memory, so past this a new process takes over

_log = logging.getLogger("llna.helper")


def main() -> None:
    """Answer each call with its value or its error, and whether this process should be replaced."""
    replies = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # a stray print would damage a reply
    become_background("helper")
    import_pages()
    gc.freeze()
    while True:
        try:
            function, arguments = pickle.load(sys.stdin.buffer)
        except EOFError:
            return
        value, error = None, None
        try:
            value = function(*arguments)
        except InputError as refusal:
            error = InputError(str(refusal), refusal.field)
        except Exception as fault:
            _log.exception("%s failed", function.__name__)
            error = InputError(f"The server failed at this ({type(fault).__name__}). Its log has the details.")
        del arguments
        pickle.dump((value, error, psutil.Process().memory_info().rss > _MOST_MEMORY), replies)
        replies.flush()


if __name__ == "__main__":
    main()
