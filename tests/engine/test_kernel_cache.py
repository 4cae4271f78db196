import errno
import importlib.util
import os
import tempfile

import numba
import pytest

from llna import checked_cache, kernel_cache

SOURCE = "from llna.jit import kernel\n\n@kernel\ndef scaled(x):\n    return x * {factor}\n"


@pytest.fixture
def start(tmp_path, monkeypatch):
    """Load a kernel as a new process would, and return its answer and whether that came from the cache."""
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path / "cache"))
    kernel_cache._say_once.cache_clear()

    def start(factor=3):
        (path := tmp_path / "small_kernel.py").write_text(SOURCE.format(factor=factor))
        spec = importlib.util.spec_from_file_location(path.stem, path)
        spec.loader.exec_module(module := importlib.util.module_from_spec(spec))
        return module.scaled(2), bool(module.scaled.stats.cache_hits)

    return start


def flip_a_bit(content, place):
    return content[:place] + bytes([content[place] ^ 1]) + content[place + 1 :]


def failing(number):
    def fail(*_, **__):
        raise OSError(number, os.strerror(number))

    return fail


@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
@pytest.mark.parametrize(
    "damage",
    [lambda _: b"", lambda old: old[: len(old) // 2], lambda old: bytes(len(old)),
     lambda old: flip_a_bit(old, old.index(b".nbc") + 1 if b".nbc" in old else len(old) // 8)],
    ids=["empty", "cut", "zeroed", "one bit"],
)  # fmt: skip
def test_a_damaged_file_is_compiled_again_and_replaced(start, tmp_path, suffix, damage):
    start()
    (path,) = tmp_path.rglob(f"*.{suffix}")
    path.write_bytes(damage(path.read_bytes()))
    assert [start(), start()] == [(6, False), (6, True)]


def test_a_full_disk_leaves_the_kernel_in_memory_and_is_mentioned_once(start, monkeypatch, caplog):
    with monkeypatch.context() as full:
        full.setattr(checked_cache._CheckedFiles, "_open_for_write", failing(errno.ENOSPC))
        assert [start(), start()] == [(6, False), (6, False)]
    assert caplog.text.count("cannot keep the compiled kernels") == 1
    assert [start(), start()] == [(6, False), (6, True)]


def test_a_disk_that_fills_after_the_index_does_not_revive_older_code(start, monkeypatch):
    start(factor=3)
    with monkeypatch.context() as full:
        full.setattr(checked_cache._CheckedFiles, "_save_data", failing(errno.ENOSPC))
        start(factor=50)
    assert start(factor=50) == (100, False)


@pytest.mark.parametrize("is_filled", [True, False])
def test_a_read_only_cache_is_still_read(start, monkeypatch, is_filled):
    if is_filled:
        start()
    for owner, name in (
        (os, "makedirs"),
        (tempfile, "TemporaryFile"),
        (checked_cache._CheckedFiles, "_open_for_write"),
    ):
        monkeypatch.setattr(owner, name, failing(errno.EROFS))
    assert start() == (6, is_filled)


def test_an_index_that_cannot_be_opened_or_replaced_stops_nothing(start, tmp_path):
    start()
    (index,) = tmp_path.rglob("*.nbi")
    index.unlink()
    index.mkdir()
    assert start() == (6, False)
