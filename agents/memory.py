"""How much more memory this process may take."""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path, PurePosixPath
from typing import NamedTuple

import psutil

from ..calibration.support.errors import InputError
from ..calibration.support.threads import thread_count

PROCESS_BYTES = 400_000_000  # measured: Python, the libraries and the compiled code, before any life
# What a run maps beyond its arrays: 225 MB was measured while compiling, and the allocators reserve in large
# steps. Each thread also has a stack and a heap of its own.
LOADED_BYTES, THREAD_ADDRESS_BYTES = 400_000_000, 76_000_000

OWN_PROCESS = Path("/proc/self")
# For each version of control groups: the files of the limit and of the use, and the prefix in memory.stat.
_GROUP_FILES = {
    "cgroup2": ("memory.max", "memory.current", ""),
    "cgroup": ("memory.limit_in_bytes", "memory.usage_in_bytes", "total_"),
}


class TooLargeError(InputError):
    """A run was refused for want of memory."""

    def __init__(self, message: str, needed_bytes: int = 0) -> None:
        super().__init__(message)
        self.needed_bytes = needed_bytes


class Room(NamedTuple):
    free_bytes: int
    where: str  # ends "so many GB is free"


_share: list[Room] = []


def keep_to_share(free_bytes: int) -> None:
    """Limit a worker, because workers that start together would each count on all that is free."""
    _share[:] = [Room(free_bytes, "for each worker")]


def least_room(held_bytes: int = 0) -> Room:
    """The tightest limit on work that already holds `held_bytes`. A worker's share includes what it holds."""
    free_bytes, where = min([shared_room(), *_room_under_ulimit()])
    return min([Room(free_bytes + held_bytes, where), *_share])


def available_bytes() -> int:
    return least_room().free_bytes


def shared_room() -> Room:
    """What this process and any that it starts may take between them."""
    rooms = [Room(psutil.virtual_memory().available, "on this machine")]
    for version, group in _control_groups():
        with suppress(OSError, ValueError):  # the group sets no limit
            rooms.append(Room(_free_in_group(group, *_GROUP_FILES[version]), "in this container or job"))
    return min(rooms)


def _room_under_ulimit() -> Iterator[Room]:
    if psutil.LINUX:  # elsewhere these limits are missing, or are not enforced
        process, threads = psutil.Process(), thread_count()
        used = process.memory_info()
        for option, kind, taken in (
            ("-v", psutil.RLIMIT_AS, used.vms + threads * THREAD_ADDRESS_BYTES),
            ("-d", psutil.RLIMIT_DATA, used.data),
        ):
            if (limit := process.rlimit(kind)[0]) != psutil.RLIM_INFINITY:
                yield Room(max(limit - taken - LOADED_BYTES, 0), f"under `ulimit {option}`")


def _control_groups() -> Iterator[tuple[str, Path]]:
    """The version and folder of this process's memory group, and of each visible group above it."""
    paths = {}
    for line in _lines(OWN_PROCESS / "cgroup"):
        _, controllers, path = line.split(":", 2)
        if not controllers or "memory" in controllers.split(","):
            paths["cgroup" if controllers else "cgroup2"] = PurePosixPath(path)
    for line in _lines(OWN_PROCESS / "mountinfo"):
        mount, _, file_system = line.partition(" - ")
        (root, folder), version = mount.split(" ")[3:5], file_system.split(" ")[0]
        if version in paths:
            # A container's mount may start below the top of the tree, at its own group.
            below = paths[version].relative_to(root) if paths[version].is_relative_to(root) else Path()
            yield from ((version, Path(folder, level)) for level in (below, *below.parents))


def _free_in_group(group: Path, limit_file: str, use_file: str, prefix: str) -> int:
    """Cached files count as used, but give way when the memory is wanted."""
    limit, used = (int((group / name).read_text()) for name in (limit_file, use_file))
    counts = dict(map(str.split, _lines(group / "memory.stat")))
    cached = sum(int(counts.get(f"{prefix}{state}_file", 0)) for state in ("active", "inactive"))
    return max(limit - used + cached, 0)


def _lines(path: Path) -> list[str]:
    try:
        return path.read_text(errors="replace").splitlines()
    except OSError:
        return []
