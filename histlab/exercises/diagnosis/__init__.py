"""Why a function is wrong. A cause is named only if it accounts for every input that was tried.

Each file is one kind of evidence, and `findings` asks them in turn, the most telling first.
"""

from collections.abc import Iterator

from ..result import Findings
from . import errors, input_properties, relations, repairs, silent_errors, steps
from .attempt import Attempt


def findings(attempt: Attempt) -> Iterator[Findings]:
    """Ever better findings, since the time may run out. The last are the best."""
    plain = errors.plain_causes(attempt)
    yield Findings(plain)
    if attempt.right_but_for_its_input:
        return
    attempt.add_shuffled_inputs()
    if known := attempt.known_mistakes():
        yield Findings(known, rivals=True)
        return
    results = [(trial.case, trial.expected, trial.given.value) for trial in attempt.trials]
    related = relations.between(results, attempt.exercise.parameters, attempt.tolerance)[:1]
    yield Findings([*plain, *related])
    if causes := attempt.two_known_mistakes():
        yield Findings([*plain, *causes])
        return
    probed = input_properties.by_probing(attempt) or silent_errors.behind_the_failures(attempt)
    yield Findings([*plain, *(probed or related)])
    # The search for an edit may use up the time, so the quicker evidence comes before its end.
    if not (edited := repairs.one_edit(attempt, range(4))):
        kind = input_properties.right_only_on(attempt)
        step = Findings() if probed else steps.first_wrong_step(attempt)
        shown = [*kind.causes, *(probed or related), *step.causes]
        seen = [*kind.remarks, *step.remarks, *repairs.traps(attempt)]
        remarks = [] if shown else [*seen[:2], relations.where_wrong(attempt)]
        yield Findings([*plain, *shown], remarks)
        edited = repairs.one_edit(attempt, range(4, 9))
    # Two edits can be right by chance, so they do not replace what accounts for every result.
    if edited := edited or ([] if probed or related else repairs.two_edits(attempt)):
        yield Findings([*plain, *probed, *edited])
