"""`help()` is enough to use each public function and class."""

import inspect
import re

import pytest

import algflex

PUBLIC = {name: getattr(algflex, name) for name in algflex.__all__}
FUNCTIONS = [name for name, value in PUBLIC.items() if inspect.isfunction(value)]
CLASSES = [n for n in PUBLIC if n not in FUNCTIONS and not issubclass(PUBLIC[n], Exception)]


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_gives_its_parameters_its_result_and_an_example(name):
    signature, text = inspect.signature(PUBLIC[name]), inspect.getdoc(PUBLIC[name])
    assert [p for p in signature.parameters if not re.search(rf"(?m)^ +{p}: ", text)] == []
    assert "Returns:" in text or signature.return_annotation in (None, "None")
    assert ">>>" in text
    assert not [p for p in signature.parameters.values() if p.annotation in (object, "object")]


@pytest.mark.parametrize("name", CLASSES)
def test_a_class_names_its_fields_and_has_an_example(name):
    text = inspect.getdoc(PUBLIC[name])
    fields = [f for f in inspect.get_annotations(PUBLIC[name]) if not f.startswith("_")]
    assert [field for field in fields if not re.search(rf"\b{field}\b", text)] == []
    assert ">>>" in text
