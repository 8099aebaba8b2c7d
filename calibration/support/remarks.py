"""Notes to the user, such as on what a reader assumed."""

import logging


def remark(text: str) -> None:
    """Log a note, which reaches standard error unless the program sends its logging elsewhere."""
    logging.getLogger("bendpoint").warning("Note: %s", text)
