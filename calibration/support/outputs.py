"""Files that a user asks for: never in place of an input, and written whole or not at all."""

import os
import secrets
import stat
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path

from .errors import InputError

_output: ContextVar[Path | None] = ContextVar("output", default=None)


def user_path(name: str | os.PathLike[str]) -> Path:
    """With a leading ~ expanded. Unlike pathlib's, it leaves alone a ~name that is no user's."""
    return Path(os.path.expanduser(name))  # noqa: PTH111


def output_path(output: str | os.PathLike[str], *suffixes: str) -> Path:
    """A path that can be written, checked before the work starts."""
    path = user_path(output)
    if path.suffix.lower() not in suffixes:
        raise InputError(f"{path}: give the file a name that ends in {' or '.join(suffixes)}")
    with _writing(path):
        if not path.parent.is_dir():
            raise InputError(f"{path}: there is no folder {path.parent}; make it, or write somewhere else")
        _replaceable(path)
    return path


@contextmanager
def not_reading(output: Path) -> Iterator[None]:
    """Within it, `check_input` refuses the file that is about to be replaced."""
    token = _output.set(output)
    try:
        yield
    finally:
        _output.reset(token)


def check_input(path: str | os.PathLike[str]) -> None:
    """Called for each file that is read, and for the database."""
    if (output := _output.get()) and _is_same_file(output, path):
        raise InputError(
            f"{output}: this would replace {path}, which is an input; give the output another name"
        )


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Gives a draft to write to. If all goes well, it takes the place and the permissions of `path`."""
    with _writing(path):
        earlier = _replaceable(path)
        target = Path(os.path.realpath(path))
        draft = target.with_name(f".bendpoint-{secrets.token_hex(8)}.tmp")
        try:
            draft.touch(0o600 if earlier else 0o666, exist_ok=False)
            yield draft
            with draft.open("r+b") as file:
                os.fsync(file.fileno())  # or a power cut could leave the new name on an empty file
            if earlier:
                _copy_permissions(earlier, draft)
            draft.replace(target)
        finally:
            with suppress(OSError):
                draft.unlink()


def write_folder(folder: Path, contents: Mapping[str, bytes]) -> None:
    """Write files into a folder. None replaces an earlier one until all have been drafted."""
    with _writing(folder), ExitStack() as drafts:
        folder.mkdir(exist_ok=True)
        for name, content in contents.items():
            drafts.enter_context(replacing(folder / name)).write_bytes(content)


@contextmanager
def _writing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(
            f"{path}: cannot be written ({error.strerror or error}); choose another place"
        ) from None


def _replaceable(path: Path) -> os.stat_result | None:
    """The status of the file that is there now, if there is one."""
    try:
        earlier = path.stat()
    except FileNotFoundError:
        return None
    if not stat.S_ISREG(earlier.st_mode):
        raise InputError(f"{path}: is a folder or a device, and not a file; give the output another name")
    if not os.access(path, os.W_OK):
        raise InputError(f"{path}: is read-only, so it was left as it is; give the output another name")
    return earlier


def _copy_permissions(earlier: os.stat_result, draft: Path) -> None:
    mode = stat.S_IMODE(earlier.st_mode)
    if hasattr(os, "chown"):
        for owner, group in (earlier.st_uid, -1), (-1, earlier.st_gid):
            with suppress(OSError):
                os.chown(draft, owner, group)
    if draft.stat().st_gid != earlier.st_gid:  # another group must not gain what that one was allowed
        mode &= ~stat.S_IRWXG
    with suppress(PermissionError):  # some file systems have no modes
        draft.chmod(mode)


def _is_same_file(one: Path, other: str | os.PathLike[str]) -> bool:
    try:
        return one.samefile(other)
    except OSError:  # one of them is yet to be made
        return os.path.realpath(one) == os.path.realpath(other)
