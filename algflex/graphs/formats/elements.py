"""The elements of an XML file as they are met, so that a long file is never held as a tree."""

import re
from collections.abc import Collection, Iterator
from xml.etree.ElementTree import Element, ParseError, XMLPullParser

from algflex.errors import InputError, quote

_PIECE = 2**16
_ROOT = re.compile(
    r"(?s)(?:\s+|<\?.*?\?>|<!--.*?-->|<!\w[^>]*>|\]>)*+<(?:[\w.-]+:)?([\w.-]+)[\s/>]"
)


def root_name(text: str) -> str | None:
    """The name of the root element of `text`, in lower case, if it starts as XML does.

    >>> root_name('<?xml version="1.0"?><!-- a graph --><gexf version="1.3">')
    'gexf'
    """
    root = _ROOT.match(text)
    return root[1].lower() if root else None


def elements(
    text: str, title: str, wanted: Collection[str]
) -> Iterator[tuple[str, Element, list[Element]]]:
    """Each element of `text` whose name is `wanted`, once it is whole: its name, it, its ancestors.

    `title` is the format's name, which the root element must have. An element is emptied after use.
    """
    if "<!ENTITY" in text:
        raise InputError(f"{title} with entity declarations is not read")
    if (root := root_name(text)) not in (None, title.lower()):
        raise InputError(f"this is not {title}: its root element is {quote(root)}")
    ancestors: list[Element] = []
    for event, element in _events(text.lstrip(), title):
        if event == "start":
            element.tag = element.tag.rpartition("}")[2]
            ancestors.append(element)
        elif ancestors.pop().tag in wanted:
            yield element.tag, element, ancestors
            element.clear()


def ends_of(edge: Element) -> tuple[str, str]:
    """The source and the target of `edge`."""
    source, target = edge.get("source"), edge.get("target")
    if source is None or target is None:
        raise InputError("an edge lacks its source or target")
    return source, target


def _events(text: str, title: str) -> Iterator[tuple[str, Element]]:
    parser: XMLPullParser[Element] = XMLPullParser(("start", "end"))
    declaration = re.match(r"<\?xml[^>]*\?>", text)  # the text is decoded already
    try:
        for start in range(declaration.end() if declaration else 0, len(text), _PIECE):
            parser.feed(text[start : start + _PIECE])
            yield from parser.read_events()  # type: ignore[misc]
        parser.close()
        yield from parser.read_events()  # type: ignore[misc]
    except (ParseError, ValueError) as error:
        raise InputError(f"not well-formed {title}: {error}") from error
