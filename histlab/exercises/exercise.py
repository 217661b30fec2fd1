"""A function to write, set by a plain reference function. The course's own are set so too."""

from typing import Any

import numpy as np

from .checker import judge
from .question import Question
from .result import Result
from .rubric import Rubric
from .running import run


class Exercise(Rubric):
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
