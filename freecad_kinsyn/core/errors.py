"""The errors KinSyn raises on purpose. Each message is one line that names the cause."""

from collections.abc import Iterator
from contextlib import contextmanager


class KinSynError(Exception):
    """Base of every error that KinSyn raises on purpose."""


class InputError(KinSynError, ValueError):
    """A design, file or argument is not acceptable."""


class NoAnswerError(KinSynError):
    """The question is well put, but the mechanism cannot do what is asked."""


class UnreachableError(NoAnswerError):
    """A pose cannot be reached. `legs` holds the numbers, from 1, of the legs at fault."""

    def __init__(self, message: str, legs: tuple[int, ...] = ()) -> None:
        super().__init__(message)
        self.legs = legs

    @classmethod
    def of(cls, what: str, faults: dict[int, list[str]]) -> "UnreachableError":
        """Make the error for what is wrong with each leg, by its number."""
        reasons = [f"leg {number} {fault}" for number in faults for fault in faults[number]]
        return cls(f"{what}: {', '.join(reasons)}", tuple(faults))


class SingularityError(NoAnswerError):
    """The mechanism is at a singularity, or meets one on its way."""


class SelfMotionError(SingularityError):
    """With its actuators locked, the mechanism can still move a finite way."""


class EmptyWorkspaceError(NoAnswerError):
    """No position can be reached at the orientation asked for."""


class CheckError(KinSynError):
    """A result could not be shown to be right, so it is withheld."""


class JobError(KinSynError):
    """The child process could not be started, or ended without an answer."""


class CancelledError(JobError):
    """The user stopped a computation."""


@contextmanager
def prefixed(kind: type[KinSynError], prefix: str) -> Iterator[None]:
    """Start the message of an error of one kind with where it arose."""
    try:
        yield
    except kind as error:
        raise kind(f"{prefix}{error}") from None


@contextmanager
def importing(need: str) -> Iterator[None]:
    """Explain a failure to import an optional library. The `need` is such as "plots need matplotlib"."""
    try:
        yield
    except Exception as error:  # a broken installation raises all sorts
        raise KinSynError(f"{need}, which could not be loaded: {error}") from None
