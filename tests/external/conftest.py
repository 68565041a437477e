import pytest


@pytest.fixture
def pari():
    from cypari import pari

    pari.allocatemem(2**28, silent=True)
    return pari
