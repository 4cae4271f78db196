"""The server behind `llna.show`: `python -m llna.web.server.notebook_server PARENT_PID FOLDER [JUPYTER_BASE_URL]`.

It reads its network from stdin, and answers on stdout with its port, its URL prefix and the network's token.
"""

import json
import os
import pickle
import socket
import sys

import waitress

from llna.networks import Network
from llna.networks.files import Reading
from llna.web.server.factory import create_app
from llna.web.server.processes import end_with, ignore_interrupts
from llna.web.server.serving import waitress_options
from llna.web.server.settings import Settings, settings
from llna.web.storage import uploads


def main(parent_pid: int, folder: str, jupyter_base_url: str = "") -> None:
    """Serve until the parent ends."""
    ignore_interrupts()  # interrupting a notebook's cell signals all of its processes
    end_with(parent_pid)
    on = pickle.load(sys.stdin.buffer)
    degree = int(on.degrees.max()) if isinstance(on, Network) else on.degree
    sizes = {"max_nodes": on.n_nodes, "max_edges": on.n_edges, "max_degree": degree}
    listener = socket.create_server(("127.0.0.1", 0))  # before the app, as a proxy's prefix holds the port
    port = listener.getsockname()[1]
    prefix = f"{jupyter_base_url.rstrip('/')}/proxy/{port}/" if jupyter_base_url else "/"
    own = {"data_dir": folder, "cache_dir": f"{folder}/cache", "port": port, "url_prefix": prefix, "max_jobs": 2}
    own |= {name: max(size, getattr(Settings, name)) for name, size in sizes.items()}
    os.environ.update({f"LLNA_{name.upper()}": str(value) for name, value in own.items()})
    token = uploads.save(Reading(on, "From Python", ())) if isinstance(on, Network) else ""
    server = waitress.create_server(create_app().server, sockets=[listener], **waitress_options())
    print(json.dumps([port, settings().url_prefix, token]), flush=True)
    server.run()


if __name__ == "__main__":
    main(int(sys.argv[1]), *sys.argv[2:])
