"""Makes `gunicorn app:server` run as `llna serve` does."""

from llna.web.serving import gunicorn_options

globals().update(gunicorn_options())
