"""What a function is judged by: a reference, its inputs, and the known mistakes."""

import inspect
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property
from itertools import combinations, islice
from typing import Any

import numpy as np

from .inputs import shuffled
from .program import merged, read
from .running import Case, Function, Stopped, run
from .values import comparable, size_of

DRAWS = 40


@dataclass(frozen=True, eq=False, repr=False)
class Rubric:
    """`Exercise` describes the fields."""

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

    def accepts(self, case: Case, lines: int = 10**6) -> bool:
        """Whether the reference gives plain numbers for a made-up input, in so many lines."""
        value = comparable(run(self.reference, case, lines=lines).value)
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
