"""Refuses a sample that cannot fit, before any of it is drawn."""

import math
from pathlib import Path

import psutil

from ...calibration.errors import InputError

BYTES_PER_LIFE = 2300  # measured on whole runs, storing included
CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


def available_bytes() -> int:
    limits = [psutil.virtual_memory().available]
    for path in map(Path, CONTAINER_LIMITS):
        if path.is_file() and (text := path.read_text().strip()).isdecimal():
            limits.append(int(text))
    return min(limits)


def check_memory(lives: int, sample: int) -> None:
    needed, available = lives * BYTES_PER_LIFE, available_bytes()
    if needed > available:
        fitting = math.ceil(1.2 * sample * needed / available)
        raise InputError(
            f"1 person in {sample:,} is {lives:,} lives and needs about {needed / 1e9:,.1f} GB of memory, "
            f"but {available / 1e9:,.1f} GB is free; use --sample {fitting} or more, "
            f"with --replicates {math.ceil(fitting / sample)} to pool as many lives"
        )
