"""A visitor without a browser: it sends what Dash's script and ours send. Needs only the standard library."""

import gzip
import http.client
import json
import re
import time
from urllib.parse import urlencode, urlsplit

UNDER_WAY = ("queued", "running")


class Client:
    """One page load, on one connection."""

    def __init__(self, url):
        self._root = urlsplit(url).path
        self._connection = http.client.HTTPConnection(urlsplit(url).netloc, timeout=60)
        self.index = self.get("").decode()
        self.config = json.loads(re.search(r'<script id="_dash-config"[^>]*>(.*?)</script>', self.index, re.S)[1])
        callbacks = [each for each in json.loads(self.get("_dash-dependencies")) if not each["clientside_function"]]
        self._callbacks = {each["inputs"][0]["id"]: each for each in callbacks}
        self.poll_seconds = self._callbacks["job-ticket"]["background"]["interval"] / 1000

    def close(self):
        self._connection.close()

    def send(self, method, path, body=None, headers=()):
        """Return the status and the body. A path without a leading slash is under the server's prefix."""
        address = path if path.startswith("/") else self._root + path
        for is_last_try in (False, True):  # as a browser does, when a kept connection turns out to be closed
            try:
                self._connection.request(method, address, body, {"Accept-Encoding": "gzip", **dict(headers)})
                response = self._connection.getresponse()
                content = response.read()
                return response.status, gzip.decompress(content) if response.getheader("Content-Encoding") else content
            except ConnectionError:
                self.close()
                if is_last_try:
                    raise
        raise AssertionError

    def get(self, path):
        status, content = self.send("GET", path)
        assert status == 200, (path, status, content[:300])
        return content

    def upload(self, content, name="network.txt"):
        """Return {"token"}, or {"message", "field"}."""
        return json.loads(
            self.send("POST", f"upload?{urlencode({'name': name})}", content, {"X-Requested-With": "llna"})[1]
        )

    def call(self, component, *values, **arguments):
        """Trigger the callback whose first input is `component`. Return {} if it has nothing to say."""
        callback = self._callbacks[component]
        pairs = [output.rsplit(".", 1) for output in callback["output"].strip(".").split("...")]
        outputs = [{"id": name, "property": prop} for name, prop in pairs]
        inputs = [each | {"value": value} for each, value in zip(callback["inputs"], values, strict=True)]
        body = {
            "output": callback["output"],
            "outputs": outputs if callback["output"].startswith("..") else outputs[0],
            "inputs": inputs,
            "changedPropIds": [f"{component}.{inputs[0]['property']}"],
        }
        path = f"_dash-update-component?{urlencode({'endId': self.config['end_id']} | arguments)}"
        status, content = self.send("POST", path, json.dumps(body).encode(), {"Content-Type": "application/json"})
        assert status in (200, 204), (status, content[:300])
        return json.loads(content or "{}")

    def layout(self, path):
        """Return the components of the page at a path, such as "simulate"."""
        return self.call("_pages_location", self._root + path, "")["response"]["_pages_content"]["children"]

    def ask(self, page, query, **extras):
        """Return the page's answer, with the figures that came along as "figures", by id."""
        updates = self.call(f"{page}-question", {"query": query, "number": 1} | extras)["response"]
        answer = updates.pop(f"{page}-answer")["data"]
        return answer | {"figures": dict(_figures([props | {"id": name} for name, props in updates.items()]))}

    def submit(self, ticket, **arguments):
        return Submission(self, self.call("job-ticket", ticket, **arguments))

    def jobs(self):
        return json.loads(self.get(f"jobs?{urlencode({'endId': self.config['end_id']})}"))

    def start(self, page, query):
        """Click Run, for a result that is not in the cache."""
        return self.submit(self.ticket(page, query))

    def ticket(self, page, query):
        answer = self.ask(page, query, run="asked")
        while answer.get("busy"):  # a browser asks again too
            time.sleep(0.2)
            answer = self.ask(page, query, run="asked")
        assert "ticket" in answer, answer["errors"] or "the result is in the cache"
        return answer["ticket"]

    def run(self, page, query):
        """Click Run, wait for the job if there is one, and return the last answer."""
        answer = self.ask(page, query, run="asked")
        if "ticket" in answer:
            ending = self.submit(answer["ticket"]).wait()
            assert ending["state"] == "done", ending
            answer = self.ask(page, query, finished=answer["query"])
        assert answer.get("current"), answer["errors"]
        return answer


class Submission:
    """A submitted ticket."""

    def __init__(self, client, reply):
        self._client, self.handles = client, {"cacheKey": reply["cacheKey"], "job": reply["job"]}

    def poll(self):
        return self._client.call("job-ticket", None, **self.handles)["progress"]["job-progress.data"]

    def wait(self, while_in=UNDER_WAY, seconds=90, *, until_late=False):
        """Poll at the page's own interval, and return the first status in another state, or of the late part."""
        deadline = time.monotonic() + seconds
        while True:
            time.sleep(self._client.poll_seconds)
            status = self.poll()
            if status["state"] not in while_in or (until_late and status.get("late")):
                return status
            assert time.monotonic() < deadline, f"still {status}"

    def until_running(self):
        status = self.wait(["queued"])
        assert status["state"] == "running", status
        return self

    def cancel(self):
        self._client.call("job-cancel", 1, cancelJob=self.handles["job"])


def state_medians(answer):
    """Return the median state over time, as the Simulate page draws it."""
    return next(trace["y"] for trace in answer["figures"]["state"]["data"] if trace.get("name", "").startswith("ρ⁰"))


def _figures(tree):
    if isinstance(tree, dict) and "figure" in tree:
        yield tree["id"], tree["figure"]
    elif isinstance(tree, dict | list):
        for branch in tree.values() if isinstance(tree, dict) else tree:
            yield from _figures(branch)
