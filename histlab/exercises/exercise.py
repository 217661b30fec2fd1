"""A function to write, set by a plain reference function. The course's own are set so too."""

import inspect
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property
from itertools import combinations, islice
from typing import Any

import numpy as np

from .checker import judge
from .inputs import shuffled
from .program import merged, read
from .question import Question
from .result import Result
from .running import Case, Function, Stopped, run
from .values import as_numbers, size_of

DRAWS = 40


@dataclass(frozen=True, eq=False, repr=False)
class Exercise:
    """A function to write. A wrong one gets the same diagnosis as in the course's exercises.

    Parameters
    ----------
    reference : a right solution, which returns numbers. Its docstring states the exercise, and
        the names of its variables are the names of the method's steps.
    inputs : a tuple of arguments for each case. A lone argument needs no tuple.
    mistakes : for each sentence, a wrong function that deserves it; or a pair (old, new), which
        stands for the reference with that text replaced
    random : draws one more case from a NumPy generator, or gives None to be asked again
    tolerance : how far a number may be from the reference's
    without : library functions or modules that a solution may not call, under any name, such as
        "bincount", "scipy" or "hl.equalize"

    Examples
    --------
    >>> def negative(image, levels):
    ...     return levels - 1 - image
    >>> wrong = {"White is L - 1, not L.": lambda image, levels: levels - image}
    >>> exercise = Exercise(negative, [(np.array([[0, 3]]), 4), (np.array([[5]]), 8)], wrong)
    >>> exercise.check(lambda image, levels: -image + levels).causes
    ('White is L - 1, not L.',)
    """

    reference: Function
    inputs: Sequence[Any]
    mistakes: Mapping[str, Function | tuple[str, str]] = field(default_factory=dict)
    _: KW_ONLY
    random: Callable[[np.random.Generator], Any] | None = None
    tolerance: float = 1e-6
    without: Sequence[str] | None = ()  # None allows even the `hl` function that does it all

    def __post_init__(self) -> None:
        if not callable(self.reference):
            raise TypeError("Give the reference function itself first, with no brackets after it.")
        if not isinstance(self.inputs, list | tuple) or not (self.inputs or self.random):
            raise TypeError("Give a list of inputs, such as [(image, 8), (other_image, 256)].")
        pairs = self.mistakes.items() if isinstance(self.mistakes, Mapping) else [(None, None)]
        if not all(isinstance(a, str) and (callable(b) or isinstance(b, tuple)) for a, b in pairs):
            raise TypeError('Give the mistakes as {"A sentence.": wrong_function}.')
        if isinstance(self.without, str):
            raise TypeError(f"Give `without` a list, as in without=[{self.without!r}].")

    def __repr__(self) -> str:
        return f"Exercise: a function of ({', '.join(self.parameters)})"

    def check(self, function: Any, *, seed: int = 0, seconds: float = 10) -> Result:
        """Check a function within so many seconds. A `seed` other than 0 adds further cases."""
        self.wrong  # noqa: B018  A mistyped pair should stop its author, and not a student.
        return judge(self, function, seed, seconds)

    def question(self, *case: Any, text: str = "") -> Question:
        """The same job, to be done by hand on one input."""
        wrong = {why: run(function, case).value for why, function in self.wrong.items()}
        with np.errstate(all="ignore"):
            return Question(self.reference(*case), wrong, text=text)

    def cases(self, seed: int = 0) -> list[Case]:
        """The given inputs, and then the random ones. With no `random`, a seed shuffles arrays."""
        given, found = sorted(map(_as_case, self.inputs), key=size_of), list[Case]()
        for each in dict.fromkeys([seed, 0]):
            rng = np.random.default_rng(each)
            if self.random:
                drawn = (self.random(rng) for _ in range(100 * DRAWS))
                found += islice((_as_case(case) for case in drawn if case is not None), DRAWS)
            elif each:
                found += filter(self.accepts, (shuffled(case, rng) for case in given * 4))
        return given + found

    def expected(self, case: Case) -> Any:
        """The reference's result. If it has none, an error says that the exercise is at fault."""
        outcome = run(self.reference, case)
        if isinstance(outcome.error, Stopped):
            raise outcome.error
        if outcome.error:
            raise ValueError(
                f"The reference fails on its own input {case!r:.200}: {outcome.error!r}. "
                f"Each input is a tuple of ({', '.join(self.parameters)})."
            ) from outcome.error
        if outcome.value is None or isinstance(outcome.value, str):
            raise ValueError(
                f"The exercise's reference must return numbers, not {outcome.value or 'None'}."
            )
        return outcome.value

    def accepts(self, case: Case) -> bool:
        """Whether the reference gives plain numbers for an input that we made up."""
        value = as_numbers(run(self.reference, case, lines=10**6).value)
        parts = value if isinstance(value, tuple) else [value]
        return all(isinstance(part, np.ndarray) and np.isfinite(part).all() for part in parts)

    @cached_property
    def parameters(self) -> list[str]:
        """The names of the arguments, but for those that every input leaves at their default."""
        count = max(map(len, map(_as_case, self.inputs or self.cases())))
        with suppress(ValueError):  # a compiled function may not tell
            found = inspect.signature(self.reference).parameters.values()
            return [p.name for i, p in enumerate(found) if i < count or p.default is p.empty]
        return [f"input_{i + 1}" for i in range(count)]

    @cached_property
    def wrong(self) -> dict[str, Function]:
        """Each mistake's function."""
        programs = self._programs
        return {
            why: programs[why].build() if isinstance(mistake, tuple) else mistake
            for why, mistake in self.mistakes.items()
        }

    @cached_property
    def doubly_wrong(self) -> dict[tuple[str, str], Function]:
        """Two mistakes at once, where they change different things, or one calls the reference."""
        base, found = read(self.reference), {}
        for (why, one), (also, other) in combinations(self._programs.items(), 2):
            if not base or not one or not other:
                continue
            if both := merged(base, one, other):
                found[why, also] = both.build()
            for outer, inner in ((one, also), (other, why)):
                if outer.main != base.main and base.main in {*outer.sources, *outer.names}:
                    found[why, also] = outer.build(**{base.main: self.wrong[inner]})
        return found

    @cached_property
    def _programs(self) -> dict[str, Any]:
        found = {}
        for why, mistake in self.mistakes.items():
            found[why] = read(mistake) if callable(mistake) else read(self.reference, *mistake)
            if not found[why] and not callable(mistake):
                raise ValueError(f"The reference has no source here, so give {why!r} a function.")
        return found


def _as_case(given: Any) -> Case:
    return given if isinstance(given, tuple) else (given,)
