"""Jobs, faults and limits on one gunicorn with two workers, two runners and a queue of two."""

import gzip
import json
import re
import shutil

import numpy as np
import psutil
import pytest

import llna
from tests.harness import smoke
from tests.harness.dash_client import Client
from tests.harness.servers import LONG_SIMULATION, Server, has_ended, wait_until

pytestmark = pytest.mark.xdist_group("web-server")


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    limits = {"max_jobs": 2, "max_queue": 2, "max_upload_mb": 1, "max_nodes": 100_000, "max_degree": 2000}
    with Server(tmp_path_factory.mktemp("server"), **limits) as running:
        smoke.simulate(client := Client(running.url))
        client.close()
        yield running
    assert "Traceback" not in running.log.read_text()


@pytest.fixture
def connect(server):
    """Opens connections, which gunicorn spreads over its workers."""
    clients = []
    yield lambda: clients.append(Client(server.url)) or clients[-1]
    for each in clients:
        each.close()


@pytest.fixture
def client(connect):
    return connect()


def runner_of_the_job(server):
    (job,) = server.jobs()
    return next(each for each in server.runners() if each.cmdline()[-3] == str(job["slot"]))


@pytest.mark.slow
def test_identical_requests_are_computed_once_whoever_cancels(server, connect):
    clients, before = [connect() for _ in range(4)], len(server.computed())
    late_ticket = clients[0].ask("simulate", {"seed": 1}, run="asked")["ticket"]
    with server.paused_runners():
        first, *others = [each.start("simulate", {"seed": 1}) for each in clients]
        first.cancel()
        assert [job.poll()["state"] for job in (first, *others)] == ["gone", "queued", "queued", "queued"]
    assert [job.wait()["state"] for job in others] == ["done"] * 3
    with server.paused_runners():
        assert clients[0].submit(late_ticket).poll()["state"] == "done"
    smoke.assert_simulated(clients[1].ask("simulate", {"seed": 1}), 1)
    assert len(server.computed()) == before + 1


@pytest.mark.slow
def test_a_running_job_stops_only_when_its_last_waiter_cancels(server, connect):
    first, second = (connect().start("simulate", LONG_SIMULATION).until_running() for _ in range(2))
    first.cancel()
    done = second.poll().get("done", 0)
    wait_until(lambda: second.poll().get("done", 0) > done + 0.007)
    runner = runner_of_the_job(server)
    second.cancel()
    wait_until(lambda: "stopped job" in server.log.read_text() or not runner.is_running())


def test_the_cap_the_queue_and_a_small_job_that_passes(server, connect):
    visitors = [connect() for _ in range(4)]

    def start(seed):
        return visitors[seed - 1].start("simulate", LONG_SIMULATION | {"seed": seed})

    jobs = [start(1).until_running(), start(2)]
    smoke.simulate(connect(), 2)
    jobs += [start(3), start(4)]
    # A poll of a queued job is held for seconds, in which the first might end.
    (running,), (second,), (third,) = (visitor.jobs().values() for visitor in visitors[:3])
    refused = jobs[3].poll()
    assert (running["state"], len(server.runners())) == ("running", 2)
    assert [(each["state"], each["ahead"]) for each in (second, third)] == [("queued", 0), ("queued", 1)]
    assert "The server is busy" in refused["message"]
    jobs[0].cancel()
    jobs[1].until_running()
    for job in reversed(jobs):
        job.cancel()


def test_a_job_outlives_the_next_submission_and_is_rejoined_where_it_was(server, client, connect):
    ticket = client.ask("simulate", LONG_SIMULATION, run="asked")["ticket"]
    first = client.submit(ticket).until_running()
    done = wait_until(lambda: first.poll().get("done"))
    again = client.submit(ticket, oldJob=first.handles["job"])
    assert again.poll()["done"] >= done
    small = client.submit(client.ask("simulate", {"seed": 31}, run="asked")["ticket"], oldJob=again.handles["job"])
    assert small.wait()["state"] == "done"
    ((key, status),) = client.jobs().items()
    assert status["state"] == "running"
    assert connect().jobs() == {}
    assert connect().send("DELETE", f"jobs/{key}")[0] == 200
    assert again.poll()["state"] == "running"
    client.send("DELETE", f"jobs/{key}?endId={client.config['end_id']}")
    assert again.poll()["state"] == "gone"
    assert re.search(r"\d\d:\d\d:\d\d\S* llna runner \d: job=\w+ study=simulate waited=", server.log.read_text())


def test_a_large_network_is_answered_by_a_helper_that_may_be_killed(server, client):
    def helpers():
        return server.running("llna.web.jobs.helper")

    query = {"kind": "random", "n": 99_000, "degree": 20}
    expected = llna.curves(llna.Rule(9, 8, 12), llna.Topology("random", n=99_000, degree=20)).mean_field
    for _ in range(2):
        drawn = client.ask("explore", query)["figures"]["mean-field"]["data"][1]["y"]
        np.testing.assert_allclose(drawn, expected, atol=1e-6)
        assert all(each.nice() >= 10 for each in helpers())
        for each in (killed := helpers()):
            each.kill()
        assert killed
        wait_until(lambda: not helpers())


@pytest.mark.slow
def test_the_operator_sees_the_queue_deletes_an_upload_and_fills_the_cache(server, client):
    token = client.upload(b"p q\nq r\n", "to go.txt")["token"]
    query = {"kind": "file", "network": token}
    assert "3 nodes" in client.ask("explore", query)["selection"]
    job = client.start("simulate", LONG_SIMULATION).until_running()
    status = server.command_line("status")
    job.cancel()
    assert re.search(r"runners +2 of 2\njobs +1 running, 0 queued.*simulate +running", status, re.DOTALL)
    assert re.search(rf"{token} .* 3 +2 +to go.txt", server.command_line("uploads"))
    server.command_line("uploads", "--delete", token)
    assert "no upload" in client.ask("explore", query)["errors"]["kind"]

    links = f"{server.url}simulate?seed=41", "/watch?kind=ring"
    assert server.command_line("warm-up", *links).splitlines() == [
        f"{links[0]}: computed 1 of 1 results",
        f"{links[1]}: this page needs no job",
    ]
    smoke.assert_simulated(client.ask("simulate", {"seed": 41}), 41)


def test_a_seed_too_large_for_javascript_survives_the_browser(client):
    query = {"seed": str(2**63 - 1)}
    ticket = client.ask("simulate", query, run="asked")["ticket"]
    as_javascript_has_it = json.loads(json.dumps(ticket), parse_int=lambda text: int(float(text)))
    assert client.submit(as_javascript_has_it).wait()["state"] == "done"
    smoke.assert_simulated(client.ask("simulate", query), 2**63 - 1)


@pytest.mark.parametrize(
    ("page", "query", "message"),
    [
        ("explore", {"kind": "ring", "n": 100_001}, "at most 100,000 nodes"),
        ("explore", {"kind": "ring", "n": 100_000, "degree": 42}, "at most 2,000,000"),
        ("explore", {"kind": "ring", "n": 1000, "degree": 998, "p": 1}, "too long to build"),
        ("explore", {"kind": "communities", "n": 4000, "degree": 999, "p": 0}, "too long to build"),
        ("explore", {"kind": "scale-free", "n": 2000, "degree": 400}, "too much to draw"),
        ("explore", {"k": 10**6}, "from 1 to 500"),
        ("explore", {"degrees": "1,2,3,4,5"}, "0 to 4 values"),
        ("explore", {"n": "9" * 5000}, "longer than 200"),
        ("explore", {"n": "1e999"}, "whole number"),
        ("explore", {"rho": ["nan"]}, "not a number"),
        ("explore", {"kind": "file", "network": "../jobs/secret"}, "no upload"),
        ("simulate", {"steps": 10_001}, "from 1 to 10,000"),
        ("simulate", {"starts": 3000}, "limit is 10,000,000"),
        ("simulate", {"kind": "ring", "n": 100_000, "networks": 10**5, "starts": 1, "steps": 1}, "would take about"),
        ("simulate", {"kind": "ring", "n": 190, "degree": 188, "networks": 10**6, "starts": 1, "steps": 1}, "take"),
        ("simulate", {"kind": "scale-free", "n": 20_000, "steps": 10_000, "densities": "0.1 0.2", "networks": 1},
         "prediction would take too long"),
        ("sweeps", {"over": "both", "grid": 101, "steps": 10_000}, "would take about"),
        ("synchronise", {"mode": "search", "resolution": 31}, "can be listed"),
    ],
)  # fmt: skip
def test_a_question_past_a_limit_gets_a_message_and_no_ticket(client, page, query, message):
    answer = client.ask(page, query, run="asked")
    assert message in " ".join(answer["errors"].values())
    assert "ticket" not in answer
    assert not answer["figures"]


def test_exports_and_finished_jobs_have_the_same_limits(client):
    for path in ("export/explore.csv", "export/explore.graphml", "export/simulate.json"):
        status, content = client.send("GET", f"{path}?kind=ring&n=100001")
        assert (status, json.loads(content)["field"]) == (400, "n")
    answer = client.ask("simulate", {"seed": 99}, finished={"kind": "ring", "n": 100_001})
    assert "at most 100,000 nodes" in answer["errors"][""]
    assert not client.ask("simulate", {"seed": 99}, finished={"seed": 98})["figures"]


def test_only_the_servers_own_tickets_become_jobs(server, client):
    ticket, before = client.ask("simulate", {"seed": 3}, run="asked")["ticket"], len(server.computed())
    changed = ticket | {"requests": ticket["requests"].replace('"steps": 100', '"steps": 101')}
    assert changed != ticket
    strange = [None, 7, [], {}, {"requests": json.loads(ticket["requests"])}, ticket | {"signature": "é"}]
    for forged in (changed, ticket | {"signature": ""}, ticket | {"requests": "\ud800"}, *strange):
        assert "did not come from this server" in client.submit(forged).poll()["message"]
    assert len(server.computed()) == before


def test_one_visitor_cannot_poll_or_cancel_anothers_job(server, connect):
    with server.paused_runners():
        job, stranger = connect().start("simulate", {"seed": 4}), connect()
        assert stranger.call("job-ticket", None, **job.handles).get("progress") is None
        stranger.call("job-cancel", 1, cancelJob=job.handles["job"])
        assert job.poll()["state"] == "queued"
    assert job.wait()["state"] == "done"


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (gzip.compress(b"1 2\n" * 1_100_000), "unpacks to more than 4,000,000 bytes"),
        (b"*Vertices 100001\n*Edges\n1 2\n", "more than 100,000 nodes"),
        ("".join(f"0 {leaf + 1}\n" for leaf in range(2001)).encode(), "degrees up to 2,000"),
        (b"1 2\n" * 250_001, "larger than the limit"),
    ],
    ids=["packed", "nodes", "degree", "size"],
)
def test_an_upload_past_a_limit_is_not_stored(server, client, content, message):
    before = list(server.folder.glob("data/uploads/*.npz"))
    assert message in client.upload(content)["message"]
    assert list(server.folder.glob("data/uploads/*.npz")) == before


def test_an_upload_of_unstated_length_is_refused_rather_than_cut_short(client):
    assert "larger than the limit" in client.upload(iter([b"1 2\n" * 250_000, b"2 3\n"]))["message"]


def test_requests_that_no_page_sends_are_refused(connect):
    as_json = {"Content-Type": "application/json"}
    assert connect().send("POST", "upload", b"1 2")[0] == 403
    assert connect().send("POST", "_dash-update-component", b" " * 2_000_001, as_json)[0] == 413
    assert connect().send("POST", "_dash-update-component", b"{}", as_json | {"Content-Encoding": "gzip"})[0] == 415


def test_uploads_cannot_be_listed(server, connect):
    token = connect().upload(b"secretary treasurer\n", "committee.txt")["token"]
    stranger = connect()
    paths = ("", "upload", "uploads/", "assets/", "assets/../uploads/", "_dash-layout", "export/explore.json?kind=file")
    seen = [stranger.send("GET", path)[1].decode() for path in paths] + [json.dumps(stranger.layout(""))]
    seen += [json.dumps(stranger.ask("explore", {"kind": "file", "network": guess})) for guess in ("", "*", token[:9])]
    assert not [text for text in seen if token in text or "committee" in text]
    assert "committee" in stranger.ask("explore", {"kind": "file", "network": token})["selection"]
    assert (server.folder / "data/uploads").stat().st_mode & 0o077 == 0


def test_debugging_is_off_and_only_loopback_listens(server, client):
    assert not client.config["ui"]
    processes = [psutil.Process(server.process.pid), *server.descendants()]
    sockets = [each for process in processes for each in process.net_connections() if each.status == "LISTEN"]
    assert {each.laddr for each in sockets} == {("127.0.0.1", server.settings["port"])}


def test_a_damaged_or_removed_cache_is_computed_again(server, client):
    smoke.simulate(client, 5)
    before = len(server.computed())
    for entry in server.folder.glob("data/cache/**/*.val"):
        entry.write_bytes(b"damaged")
    smoke.simulate(client, 5)
    shutil.rmtree(server.folder / "data/cache")
    smoke.simulate(client, 5)
    assert len(server.computed()) == before + 2


def test_a_killed_job_runs_again_and_is_given_up_the_second_time(server, client):
    job = client.start("simulate", LONG_SIMULATION).until_running()
    runner_of_the_job(server).kill()
    wait_until(lambda: job.poll() and [(each["state"], each["deaths"]) for each in server.jobs()] == [("running", 1)])
    runner_of_the_job(server).kill()
    assert "killed twice" in job.wait()["message"]
    smoke.simulate(client, 6)


def test_a_cancelled_kernel_that_cannot_be_interrupted_loses_its_process(server, client):
    one_chunk = {"rule": "morley", "kind": "random", "n": 99_000, "degree": 40, "networks": 1, "steps": 10_000}
    job = client.start("simulate", one_chunk | {"overlay": ""}).until_running()
    wait_until(lambda: "done" in job.poll())
    runner, before = runner_of_the_job(server), len(server.computed())
    job.cancel()
    wait_until(lambda: not runner.is_running())
    assert len(server.computed()) == before


def test_a_restart_finishes_the_queue_and_keeps_results_and_uploads(server, client):
    token = client.upload(b"a b\nb c\n")["token"]
    smoke.simulate(client, 7)
    with server.paused_runners():
        job, processes = client.start("simulate", {"seed": 8}), server.descendants()
        client.close()
        server.process.terminate()
        assert server.process.wait(30) == 0
        assert all(map(has_ended, processes))
    server.__enter__()
    assert job.wait()["state"] == "done"
    smoke.assert_simulated(client.ask("simulate", {"seed": 8}), 8)
    repeat = client.ask("simulate", {"seed": 7}, run="asked")
    assert "ticket" not in repeat
    smoke.assert_simulated(repeat, 7)
    assert "3 nodes" in client.ask("explore", {"kind": "file", "network": token})["selection"]


def test_a_live_change_brings_its_result_along_unless_the_runners_keep_it_waiting(server, client):
    def hurried(seed):
        return client.ask("simulate", {"n": 36, "networks": 2, "seed": seed}, hurry=True)

    seeds, before = iter(range(7100, 7200)), len(server.computed())
    wait_until(lambda: hurried(next(seeds)).get("current"))  # a slow machine may need another try
    assert len(server.computed()) > before
    assert "ticket" in client.ask("simulate", {"n": 36, "networks": 2, "seed": 7300})
    with server.paused_runners():
        waiting = client.submit(hurried(7301)["ticket"])
        assert [job["state"] for job in server.jobs() if job["state"] != "done"] == ["queued"]
    assert waiting.wait()["state"] == "done"


def test_a_busy_server_leaves_a_live_change_to_run(server, connect):
    client, query = connect(), {"n": 36, "networks": 2, "seed": 7400}
    with server.paused_runners():
        queued = [connect().start("simulate", query | {"seed": seed}) for seed in (7401, 7402)]
        answer = client.ask("simulate", query, hurry=True)
        assert ("ticket" in answer, answer["errors"], answer["estimate"]) == (False, {}, "0.1 s")
        assert "ticket" in client.ask("simulate", query, run="asked")
    assert [job.wait()["state"] for job in queued] == ["done", "done"]
    assert "ticket" in client.ask("simulate", query)
