"""What a reader assumed, where that is no reason to stop."""

import logging


def remark(text: str) -> None:
    """Reaches standard error unless the calling program sends its logging elsewhere."""
    logging.getLogger("bendpoint").warning("Note: %s", text)
