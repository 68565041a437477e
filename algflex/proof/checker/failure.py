"""How a step of the check fails."""


class Failure(Exception):
    """A step of the proof does not hold. The arguments are its name and the reason."""


def require(holds: object, step: str, reason: str) -> None:
    if not holds:
        raise Failure(step, reason)
