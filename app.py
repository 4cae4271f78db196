"""The dashboard: `python app.py`, or `gunicorn app:server`."""

from llna.web.server.factory import create_app
from llna.web.server.serving import serve

app = create_app()
app.pack_files()
server = app.server

if __name__ == "__main__":
    serve()
