"""Times whole processes of this checkout, or of an earlier commit installed beside the same libraries."""

import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).parents[1]


class Measured(NamedTuple):
    seconds: float
    gigabytes: float  # at the peak of the largest process
    output: str


@dataclass(frozen=True)
class Side:
    folder: Path
    environment: dict[str, str]
    done: set[tuple[object, ...]] = field(default_factory=set)

    @classmethod
    def checkout(cls, folder: Path) -> "Side":
        folder.mkdir(exist_ok=True)
        return cls(
            folder, {"BENDPOINT_CACHE": str(folder / "cache"), "NUMBA_CACHE_DIR": str(folder / "compiled")}
        )

    @classmethod
    def of_commit(cls, commit: str, folder: Path) -> "Side":
        source, site = folder / "source", folder / "site"
        subprocess.run(["git", "clone", "-q", "--no-checkout", ROOT, source], check=True)
        subprocess.run(["git", "-C", source, "checkout", "-q", commit], check=True)
        subprocess.run(
            [sys.executable, "-m", "pip", "install", "-q", "--no-deps", "--target", site, source], check=True
        )
        return cls(folder, cls.checkout(folder).environment | {"PYTHONPATH": str(site)})

    def new(self, name: str) -> str:
        """A path in a new folder, for an empty database or cache."""
        return str(Path(tempfile.mkdtemp(dir=self.folder), name))

    def python(self, *arguments: object, **environment: str) -> Measured:
        command, start = [sys.executable, *map(str, arguments)], time.perf_counter()
        variables = os.environ | self.environment | environment
        with subprocess.Popen(
            command, stdout=subprocess.PIPE, text=True, env=variables, cwd=self.folder
        ) as process:
            output = process.stdout.read() if process.stdout else ""
            _, status, usage = os.wait4(process.pid, 0)
        if status:
            sys.exit(f"{' '.join(command)} failed")
        peak_bytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
        return Measured(time.perf_counter() - start, peak_bytes / 1e9, output)

    def once(self, *arguments: object, db: str = "") -> None:
        """Prepare for a measure, unless an earlier turn has."""
        if arguments not in self.done:
            self.done.add(arguments)
            self.bendpoint(*arguments, db=db)

    def bendpoint(self, *arguments: object, db: str = "", **environment: str) -> Measured:
        """On a new database, unless one is given."""
        script = Path(self.environment.get("PYTHONPATH", sys.prefix), "bin", "bendpoint")
        return self.python(script, *arguments, "--db", db or self.new("runs.db"), **environment)
