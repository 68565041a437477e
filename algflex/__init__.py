"""Exact, proved growth rates of musical canons and of nonnegative integer graphs.

The public names are listed in `__init__.pyi`, and each is imported on first use.

Where a function takes a `source`, that is a `Scheme`, a scheme as text, a work's name, the path
of a graph file, a networkx graph, a matrix of nonnegative integers, or an earlier result.
"""

import lazy_loader as _lazy_loader

from algflex.pickles import find_moved_modules as _find_moved_modules
from algflex.version import __version__ as __version__

__getattr__, __dir__, __all__ = _lazy_loader.attach_stub(__name__, __file__)
_find_moved_modules()
