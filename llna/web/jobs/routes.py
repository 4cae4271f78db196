"""Routes for the jobs that a browser has left running, and for whether any job can run."""

from flask import Blueprint, Response, jsonify

from llna.web.jobs.browsers import greet, this_browser
from llna.web.jobs.queue import JobQueue
from llna.web.jobs.runner_pool import RunnerPool


def job_routes(queue: JobQueue, pool: RunnerPool) -> Blueprint:
    """Return the routes."""
    routes = Blueprint("jobs", __name__)
    routes.after_app_request(greet)

    @routes.get("/jobs")
    def own_jobs() -> Response:
        """Return how this browser's jobs stand, by key. Asking keeps them alive."""
        browser = this_browser()
        keys = [key for key, job in queue.snapshot().items() if browser in job.waiters]
        response = jsonify({key: queue.poll(key, browser) for key in keys})
        response.cache_control.no_store = True
        return response

    @routes.delete("/jobs/<key>")  # a method that another site's page cannot use
    def cancel(key: str) -> Response:
        queue.leave(key, this_browser())
        return jsonify({})

    @routes.get("/health")
    def health() -> Response:
        fault = queue.fault() or pool.fault()
        return Response(fault or "OK", 503 if fault else 200, mimetype="text/plain")

    return routes
