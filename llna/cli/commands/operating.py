"""Commands for whoever runs a server. They work on its folders, so they need its LLNA_* settings and its user."""

import time
from argparse import Namespace
from datetime import datetime
from pathlib import Path

from llna.checks import InputError
from llna.cli.commands.command import Command, Option
from llna.cli.output.progress import running
from llna.cli.output.terminal import write_text
from llna.printing import printable
from llna.studies.core.text_table import table_lines
from llna.studies.running.execution import Execution


def _status(_: Namespace) -> None:
    from llna.web.jobs.fairness import QUEUED, RUNNING, in_turn
    from llna.web.jobs.queue import JobQueue
    from llna.web.server.settings import MEGABYTE, settings
    from llna.web.storage import uploads
    from llna.web.storage.result_cache import result_cache

    chosen, files = settings(), uploads.stored()
    queue, (results, cached_bytes) = JobQueue(chosen), result_cache().usage()
    jobs, runners = queue.snapshot(), queue.count_runners() if queue.folder.is_dir() else 0
    listed = [job for job in jobs.values() if job.state == RUNNING] + [jobs[key] for key in in_turn(jobs)]
    queued, uploaded_bytes = sum(job.state == QUEUED for job in listed), sum(file.stat().st_size for file in files)
    facts = {
        "data folder": printable(str(chosen.data_dir)),
        "runners": f"{runners} of {chosen.max_jobs}"
        if runners
        else f"0 of {chosen.max_jobs} (no server of this version runs)",
        "jobs": f"{len(listed) - queued} running, {queued:,} queued of at most {chosen.max_queue:,}",
        "cache": f"{results:,} results, {cached_bytes / MEGABYTE:,.1f} of {chosen.cache_mb:,} MB",
        "uploads": f"{len(files):,} files, {uploaded_bytes / MEGABYTE:,.1f} of {chosen.uploads_mb:,} MB",
    }
    table = {
        "study": [job.study for job in listed],
        "state": [job.state for job in listed],
        "for": [f"{time.time() - job.since:.0f} s" for job in listed],
        "done": [f"{job.progress.get('done', 0):.0%}" for job in listed],
        "browsers": [len(job.waiters) for job in listed],
    }
    lines = [f"{name:13}{fact}" for name, fact in facts.items()] + (["", *table_lines(table, None)] if listed else [])
    write_text("\n".join([*lines, ""]))


def _uploads(given: Namespace) -> None:
    from llna.web.storage import uploads

    if given.delete:
        uploads.delete(given.delete)
        write_text("".join(f"Deleted {token}\n" for token in given.delete))
    elif rows := [_upload_row(file) for file in uploads.stored()]:
        write_text("\n".join([*table_lines({name: [row[name] for row in rows] for name in rows[0]}, None), ""]))
    else:
        write_text("There are no uploads.\n")


def _upload_row(file: Path) -> dict[str, object]:
    from llna.web.storage import uploads

    try:
        network = uploads.load(file.stem).network
        about = {"nodes": network.n_nodes, "edges": network.n_edges, "name": network.name}
    except InputError:
        about = {"nodes": 0, "edges": 0, "name": "(cannot be read)"}
    stored = f"{datetime.fromtimestamp(file.stat().st_mtime):%Y-%m-%d %H:%M}"
    return {"token": file.stem, "stored": stored, "bytes": file.stat().st_size} | about


def _warm_up(given: Namespace) -> None:
    from llna.warmup import warm_up

    warm_up()
    if not given.links:
        return
    from llna.web.server.precomputing import requests_of
    from llna.web.storage.result_cache import result_cache

    for link, requests in {link: requests_of(link) for link in given.links}.items():  # a bad link stops all at once
        missing = [request for request in requests if result_cache().get(request) is None]
        with running("warm-up") as display:
            for index, request in enumerate(missing):
                result_cache().put(request.run(Execution(display.advance).stage(index, len(missing))))
        outcome = f"computed {len(missing)} of {len(requests)} results" if requests else "this page needs no job"
        write_text(f"{printable(link)}: {outcome}\n")


STATUS = Command("status", "show a server's queue, cache and uploads", "", (), _status)
UPLOADS = Command(
    "uploads",
    "list a server's uploads, or delete some",
    "",
    (Option("--delete", "remove these for good, which breaks their links", metavar="TOKEN", nargs="+"),),
    _uploads,
)
WARM_UP = Command(
    "warm-up",
    "compile the kernels now, and fill the cache for some links",
    "'/atlas?kind=lattice'",
    (Option("links", "a page's address, from the browser", metavar="LINK", nargs="*"),),
    _warm_up,
)
