"""XML, with no entities and a limit on depth."""

import io
import re
from xml.etree.ElementTree import Element

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import ParseError, iterparse

from ...support.errors import InputError
from .limits import NESTING


def parse_xml(text: str, source: str) -> Element:
    """The root, with every tag in lower case and without its namespace."""
    # The text is decoded already, and an editor may have left the declared encoding wrong.
    text = re.sub(r"\A(\s*)<\?xml[^>]*>", r"\1", text)
    text = re.sub(r"(xmlns:\w+=)([^\s\"'>]+)", r'\1"\2"', text)  # SSA has served it without the quotes
    depth = 0
    elements = iterparse(io.StringIO(text), events=("start", "end"), forbid_dtd=True)
    try:
        for event, element in elements:
            depth += 1 if event == "start" else -1
            element.tag = element.tag.rpartition("}")[2].lower()
            if depth > NESTING:
                raise InputError(
                    f"{source}: nested more than {NESTING} levels deep; use the file as SSA gave it"
                )
    except DefusedXmlException:
        raise InputError(f"{source}: has a DOCTYPE, and entities are never expanded; remove it") from None
    except ParseError as error:
        cause = str(error).partition(":")[0]
        raise InputError(
            f"{source}, line {error.position[0]}: broken XML ({cause}); download it again"
        ) from None
    return elements.root  # pyright: ignore[reportAttributeAccessIssue]
