"""The result cache and the store of uploads, sound and damaged."""

import pickle
import shutil
import sqlite3
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from llna import Rule, Topology
from llna.checks import InputError
from llna.networks.files import read_bytes
from llna.studies.running.execution import Execution
from llna.studies.simulate import SimulateRequest
from llna.web.server.settings import settings
from llna.web.storage import uploads
from llna.web.storage.result_cache import result_cache

pytestmark = pytest.mark.usefixtures("configure")

REQUEST = SimulateRequest(rule=Rule(9, 328, 52), on=Topology("ring", n=50), networks=1, starts=720, steps=100)
STORED = Path(__file__).parents[2] / "stored/uploads"
FRIENDS = 'Source,Target\nAda,Bö\nBö,"李, Cy"\n"李, Cy",Ada\nAda,Ada\n007,Ed\n'.encode()


def stored(request=REQUEST):
    result_cache().put(result := request.run(Execution()))
    return result


def cache_files(pattern):
    return list(settings().cache_dir.rglob(pattern))


def size_of(folder):
    return sum(path.stat().st_size for path in folder.rglob("*.val"))


DAMAGE = {
    "emptied": lambda _: b"",
    "cut short": lambda content: content[: len(content) // 2],
    "overwritten": lambda content: b"x" * len(content),
}
ENTRY_DAMAGE = DAMAGE | {
    "one value": lambda content: content[:9000] + bytes([content[9000] ^ 1]) + content[9001:],
    "a smaller shape": lambda content: content.replace(b"(720, 101)", b"(120, 101)"),
}


@pytest.mark.parametrize("damage", ENTRY_DAMAGE)
def test_a_damaged_entry_is_a_miss_until_it_is_stored_again(damage):
    result = stored()
    (entry,) = cache_files("*.val")
    entry.write_bytes(ENTRY_DAMAGE[damage](entry.read_bytes()))
    assert result_cache().get(REQUEST) is None
    stored()
    np.testing.assert_array_equal(result_cache().get(REQUEST).state, result.state)


def test_an_entry_is_never_taken_for_another_request():
    stored(), stored(replace(REQUEST, seed=1))
    first, second = cache_files("*.val")
    shutil.copy(first, second)
    assert [result_cache().get(replace(REQUEST, seed=seed)) for seed in (0, 1)].count(None) == 1


@pytest.mark.parametrize("restarts", [False, True])
@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_database_starts_afresh_and_spares_the_uploads(configure, damage, restarts):
    token = uploads.save(read_bytes(FRIENDS, name="friends.csv"))
    stored()
    for file in cache_files("cache.db*"):
        if file.name != "cache.db-shm":  # SQLite's shared memory, which is not data on disk
            file.write_bytes(DAMAGE[damage](file.read_bytes()))
    if restarts:
        configure()
    result = stored(replace(REQUEST, seed=1))
    np.testing.assert_array_equal(result_cache().get(result.request).state, result.state)
    assert uploads.load(token).network.n_edges == 4


class Trap:
    def __init__(self, path):
        self.path = path

    def __reduce__(self):
        return Path.touch, (self.path,)


def test_a_pickle_in_the_cache_is_not_loaded(tmp_path):
    stored()
    with closing(sqlite3.connect(*cache_files("cache.db"))) as database, database:
        database.execute("UPDATE Cache SET mode = 4, filename = NULL, value = ?", [pickle.dumps(Trap(tmp_path / "x"))])
    assert result_cache().get(REQUEST) is None
    assert not (tmp_path / "x").exists()


def test_the_cache_keeps_to_its_size_by_dropping_only_the_oldest(configure):
    folder = configure(cache_mb=1).data_dir
    requests = [stored(replace(REQUEST, seed=seed)).request for seed in range(9)]  # 0.146 MB each
    assert [result_cache().get(request) is not None for request in requests] == [False] * 3 + [True] * 6
    with pytest.raises(InputError, match="larger than this server's cache of 1 MB"):
        stored(replace(REQUEST, starts=7200))
    assert 0.8e6 < size_of(folder) < 1e6


def test_a_full_upload_store_refuses_new_files_and_keeps_the_old(configure):
    folder = configure(uploads_mb=1).data_dir / "uploads"
    old = read_bytes(b"1 2", name="old")
    token = uploads.save(old)
    (folder / f"{'0' * 32}.npz").write_bytes(bytes(993_000))
    (folder / "killed.npz.partial").write_bytes(b"half")
    with pytest.raises(InputError, match="store of uploads is full"):
        uploads.save(read_bytes(b"1 2", name="new"))
    assert sum(file.stat().st_size for file in folder.iterdir()) <= 1e6
    assert not list(folder.glob("*.partial"))
    assert uploads.save(old) == token
    assert uploads.load(token).network.fingerprint == old.network.fingerprint


@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_upload_is_reported_and_restored_by_the_same_file(damage):
    token = uploads.save(reading := read_bytes(FRIENDS, name="friends.csv"))
    file = settings().data_dir / f"uploads/{token}.npz"
    file.write_bytes(DAMAGE[damage](file.read_bytes()))
    with pytest.raises(InputError, match="Upload the file again"):
        uploads.load(token)
    assert uploads.load(uploads.save(reading)).network.n_edges == 4


def test_an_upload_of_format_1_opens_whole_under_its_token():
    """Never regenerate the stored file: servers hold files like it, and links to them are in people's notes."""
    shutil.copytree(STORED, settings().data_dir / "uploads")
    reading = uploads.load("c9d7b8ccff236183df99c01b855d0409")
    assert (reading.network.name, reading.format) == ("friends.csv", "Edge list")
    assert reading.network.labels == ("Ada", "Bö", "李, Cy", "007", "Ed")
    assert sorted(reading.network.edges.tolist()) == [[0, 1], [0, 2], [1, 2], [3, 4]]
    assert reading.changes == ("Read line 1 as the header.", "Dropped 1 self-loop.")
    assert uploads.save(reading) == "c9d7b8ccff236183df99c01b855d0409"
