import re
import tomllib

import pytest

from algflex.errors import InputError, import_extra
from tests.oracles import ROOT


@pytest.mark.parametrize("extra", ["plot", "music", "excel", "cluster"])
def test_a_missing_extra_names_the_packages_that_it_installs(extra):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    names = [re.match(r"[\w-]+", line)[0] for line in project["optional-dependencies"][extra]]
    with pytest.raises(InputError, match=f"{extra} extra: run pip install {' '.join(names)}$"):
        import_extra("algflex.absent", extra)
