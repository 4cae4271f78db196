"""Makes `gunicorn app:server` run as `llna serve` does."""

from llna.web.server.serving import gunicorn_options

globals().update(gunicorn_options())
