"""The one class that stood for every kind of source in the first release's pickles."""

from typing import Any

from algflex.sources import source
from algflex.sources.graph import GraphSource
from algflex.sources.scheme import SchemeSource


class Source(source.Source):
    """Becomes the right kind as soon as `pickle` hands over its fields."""

    def __setstate__(self, state: dict[str, Any]) -> None:
        scheme, rules, title = state["scheme"], state["rules"], state["title"]
        kind = SchemeSource(scheme, rules, title) if scheme else GraphSource(state["graph"])
        vars(self).update(vars(kind))
        object.__setattr__(self, "__class__", type(kind))


Source.__abstractmethods__ = frozenset()  # no instance lives long enough to be asked anything
