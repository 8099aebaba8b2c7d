"""XML, with no entities."""

import re
from xml.etree.ElementTree import Element

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import ParseError, fromstring

from ...support.errors import InputError


def parse_xml(text: str, source: str) -> Element:
    """The root, with every tag in lower case and without its namespace."""
    # The text is decoded already, and an editor may have left the declared encoding wrong.
    text = re.sub(r"\A(\s*)<\?xml[^>]*>", r"\1", text)
    text = re.sub(r"(xmlns:\w+=)([^\s\"'>]+)", r'\1"\2"', text)  # SSA has served it without the quotes
    try:
        root = fromstring(text, forbid_dtd=True)
    except DefusedXmlException:
        raise InputError(f"{source}: has a DOCTYPE, and entities are never expanded; remove it") from None
    except ParseError as error:
        cause = str(error).partition(":")[0]
        raise InputError(
            f"{source}, line {error.position[0]}: broken XML ({cause}); download it again"
        ) from None
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2].lower()
    return root
