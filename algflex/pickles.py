"""The modules that released pickles name, where they have since moved.

`pickle` imports a class by the module that held it when it was written. The finder here answers
for those modules, and for nothing else. Add a row whenever a class that results hold moves.
"""

import importlib
import sys
from collections.abc import Sequence
from importlib.machinery import ModuleSpec
from types import ModuleType

# For each old module, the modules that now hold its names.
_MOVED = {
    "algebra.number": ("numbers.number",),
    "algebra.symbolic": ("numbers.sympy_roots",),
    "canon.checking": ("canon.violations",),
    "flexibility": (),
    "flexibility.analysis": ("growth.analysis",),
    "flexibility.asymptotics": ("growth.asymptotics",),
    "flexibility.bounding": ("growth.bounds",),
    "flexibility.charpolys": ("growth.charpoly",),
    "flexibility.claims": ("proof.claims",),
    "flexibility.counting": ("growth.counts",),
    "flexibility.proving": ("proof.prove",),
    "flexibility.recurrences": ("growth.recurrence",),
    "flexibility.solution": ("growth.solution", "canon.degree_bound"),
    "flexibility.source": ("sources.released",),
    "flexibility.tables": ("paper.table", "paper.repertoire"),
    "flexibility.verification": ("proof.verify",),
    "render": (),
    "render.charts": ("plots.figure",),
    "render.composition": ("scores.composition",),
    "spectral.graphs": ("graphs.graph",),
    "survey.atlas": ("paper.atlas",),
    "survey.surveying": ("survey.sweep",),
}


class _MovedModules:
    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        package, _, rest = name.partition(".")
        if package != "algflex" or rest not in _MOVED:
            return None
        return ModuleSpec(name, self, is_package=True)  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        for home in _MOVED[module.__name__.removeprefix("algflex.")]:
            names = vars(importlib.import_module(f"algflex.{home}"))
            vars(module).update({k: v for k, v in names.items() if not k.startswith("__")})


def find_moved_modules() -> None:
    sys.meta_path.append(_MovedModules())
