"""A warm explorer, in turns with a release's: `python benchmarks/explorer.py`, on an idle machine."""

import itertools
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path

import httpx
import psutil
from sides import Side

RELEASE, TURNS = "b916599", 5
REQUESTS, CLIENTS, SMALL = 500, 20, 400_000

_fresh = itertools.count(1)  # so that no answer is ever found in memory


def seconds(client: httpx.Client, quick: bool) -> float:
    start, rules = time.perf_counter(), {"cola_change": -next(_fresh) / 1e5}
    client.post("api/view/headline", json={"rules": rules, "quick": quick}).raise_for_status()
    return time.perf_counter() - start


def print_answers(clients: list[httpx.Client]) -> None:
    """As the page asks for them. The first turn warms each server."""
    turns = [[(seconds(each, True), seconds(each, False)) for each in clients] for _ in range(1 + TURNS)][1:]
    for place, name in enumerate(["The first answer to a slider", "The full finances"]):
        then, now = (statistics.median(turn[side][place] for turn in turns) for side in (0, 1))
        print(
            f"{name}: {now:.2f} s against {then:.2f}, or {now / then:.2f} of it; 0.25 is wanted", flush=True
        )


def print_load(client: httpx.Client, server: psutil.Process) -> None:
    def is_right(number: int) -> bool:
        rate = 0.124 + number / 1e5
        body = {
            "rules": {"payroll_tax_rate": rate, "responses": "none"},
            "sample": SMALL,
            "views": ["annual"],
        }
        rows = client.post("api/score", json=body).json()["annual"]
        year = next(row for row in rows if (row["fund"], row["year"]) == ("oasdi", 2050))
        return abs(year["payroll_tax"] / year["taxable_payroll"] - rate) < 1e-9

    right, memory = 0, []
    with ThreadPoolExecutor(CLIENTS) as clients:
        for first in range(0, REQUESTS, 100):
            right += sum(clients.map(is_right, range(first, first + 100)))
            memory.append(server.memory_info().rss / 1e6)
    print(f"{right} of {REQUESTS} answers to {CLIENTS} clients at once were right")
    print(f"MB after each hundred: {[round(each) for each in memory]}: {memory[-1] / memory[0]:.2f} times")


@contextmanager
def serving(side: Side) -> Iterator[tuple[httpx.Client, psutil.Process]]:
    command = [sys.executable, "-m", "bendpoint.runs.interface.cli", "serve", "--port", "0"]
    where = {"cwd": side.folder, "env": os.environ | side.environment}
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, **where) as server:
        try:
            address = next(word for word in server.stdout.readline().split() if word.startswith("http"))
            yield httpx.Client(base_url=address, timeout=600, trust_env=False), psutil.Process(server.pid)
        finally:
            server.kill()


def main() -> None:
    with (
        tempfile.TemporaryDirectory() as folder,
        serving(Side.of_commit(RELEASE, Path(folder, "then"))) as (released, _),
        serving(Side.checkout(Path(folder, "now"))) as (client, server),
    ):
        print_answers([released, client])
        print_load(client, server)


if __name__ == "__main__":
    main()
