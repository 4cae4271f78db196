"""The server behind `llna.show`: `python -m llna.web.server.notebook_server PARENT_PID FOLDER`.

It reads its network from stdin, and answers on stdout with its port and the network's token.
"""

import json
import os
import pickle
import sys

import waitress

from llna.networks import Network
from llna.networks.files import Reading
from llna.web.server.factory import create_app
from llna.web.server.processes import end_with, ignore_interrupts
from llna.web.server.serving import waitress_options
from llna.web.server.settings import Settings
from llna.web.storage import uploads


def main(parent_pid: int, folder: str) -> None:
    """Serve until the parent ends."""
    ignore_interrupts()  # interrupting a notebook's cell signals all of its processes
    end_with(parent_pid)
    on = pickle.load(sys.stdin.buffer)
    degree = int(on.degrees.max()) if isinstance(on, Network) else on.degree
    sizes = {"max_nodes": on.n_nodes, "max_edges": on.n_edges, "max_degree": degree}
    own = {"data_dir": folder, "cache_dir": f"{folder}/cache", "url_prefix": "/", "max_jobs": 2}
    own |= {name: max(size, getattr(Settings, name)) for name, size in sizes.items()}
    os.environ.update({f"LLNA_{name.upper()}": str(value) for name, value in own.items()})
    token = uploads.save(Reading(on, "From Python", ())) if isinstance(on, Network) else ""
    server = waitress.create_server(create_app().server, host="127.0.0.1", port=0, **waitress_options())
    print(json.dumps([int(server.effective_port), token]), flush=True)
    server.run()


if __name__ == "__main__":
    main(int(sys.argv[1]), sys.argv[2])
