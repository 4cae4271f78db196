import pytest

from llna.studies.running.quotas import cpu_quotas


def v1(folder, quota):
    return {f"{folder}/cpu.cfs_quota_us": quota, f"{folder}/cpu.cfs_period_us": 100_000}


def mount(top, place, kind, options="rw"):
    return f"35 25 0:30 {top} {place} rw,nosuid shared:9 - {kind} cgroup {options}"


CPU = "/sys/fs/cgroup/cpu,cpuacct"
CASES = {
    "v1, nested": (
        "5:cpuset:/other\n4:cpu,cpuacct:/batch/job 7/step\n0::/",
        [mount("/", CPU, "cgroup", "rw,cpu,cpuacct"), mount("/", "/sys/fs/cgroup/cpuset", "cgroup", "rw,cpuset")],
        v1(CPU, -1) | v1(f"{CPU}/batch", 400_000) | v1(f"{CPU}/batch/job 7", 150_000) | v1(f"{CPU}/other", 1000),
        [1.5, 4],
    ),
    "v1, a container that sees its own part": (
        "4:cpuacct,cpu:/docker/abc/inner",
        [mount("/docker/abc", CPU, "cgroup", "ro,cpuacct,cpu")],
        v1(CPU, 300_000) | v1(f"{CPU}/inner", 200_000),
        [2, 3],
    ),
    "v1, no table of mounts": ("4:cpu:/job", [], v1("/sys/fs/cgroup/cpu/job", 50_000), [0.5]),
    "v2, nested and mounted elsewhere": (
        "0::/pod/box/task",
        [mount("/pod", r"/my\040groups", "cgroup2")],
        {"/my groups/cpu.max": "100000 100000", "/my groups/box/cpu.max": "max 100000",
         "/my groups/box/task/cpu.max": "250000 50000"},
        [5, 1],
    ),
    "nonsense": ("0::/a\nwhat", ["what"], {"/sys/fs/cgroup/cpu.max": "1 0", "/sys/fs/cgroup/a/cpu.max": "1 x"}, []),
}  # fmt: skip


@pytest.mark.parametrize("case", CASES)
def test_every_quota_above_the_process_is_found(tmp_path, case):
    groups, mounts, files, expected = CASES[case]
    for name, text in (files | {"/proc/self/cgroup": groups, "/proc/self/mountinfo": "\n".join(mounts)}).items():
        (path := tmp_path / name[1:]).parent.mkdir(parents=True, exist_ok=True)
        path.write_text(f"{text}\n")
    assert list(cpu_quotas(tmp_path)) == expected
