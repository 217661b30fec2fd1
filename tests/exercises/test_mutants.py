"""Mutate each printed solution. What the check passes must be right on many more inputs too."""

import os

import pytest

from histlab.exercises import all_exercises
from histlab.exercises.diagnosis.edits import edits_of
from histlab.exercises.diagnosis.repairs import built
from histlab.exercises.program import read
from histlab.exercises.running import run
from histlab.exercises.values import same
from tests.support.solutions import FUNCTIONS


def mutants(function):
    """The likelier edits of it; with HISTLAB_ALL_MUTANTS set, all, which takes half an hour."""
    program, ranks = read(function), range(9 if os.environ.get("HISTLAB_ALL_MUTANTS") else 3)
    for edit in edits_of(program.sources[program.main].text):
        if edit.rank in ranks and (mutant := built(program.with_text(program.main, edit.text))):
            yield edit.how, mutant


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("name", FUNCTIONS)
def test_no_mutant_of_the_printed_solution_passes_and_is_wrong(name):
    exercise = all_exercises()[name]
    solution = exercise.reference
    checked = exercise.cases()
    further = [case for seed in range(1, 5) for case in exercise.cases(seed)[-80:-40]]
    trials = [(case, run(solution, case)) for case in checked + further]

    def fails(function, trials):
        for case, right in trials:
            given = run(function, case, lines=2000 + 5 * right.lines)
            if given.changed or not same(given.value, right.value, 1.01 * exercise.tolerance):
                return case
        return None

    found = list(mutants(solution))
    passed = [(how, mutant) for how, mutant in found if not fails(mutant, trials[: len(checked)])]
    holes = {how: case for how, mutant in passed if (case := fails(mutant, trials[len(checked) :]))}
    assert len(found) > len(passed) and holes == {}
