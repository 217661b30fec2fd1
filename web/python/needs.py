"""What a lesson's cell needs: the statements above it, and any library that the browser lacks.

A cell is not run after all those above it, since some take seconds.
"""

import ast
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from histlab.course.scripts import MODULES, statements_in

from . import plots
from .scope import LIBRARIES, needed_by

# The parts of a statement that run before the rest.
FIRST = {"generators": 0, "iter": 1, "value": 1}
ON_THE_WEB = rf"{'|'.join(plots.__all__)}|[A-Z]+\b"
ONLY_IN_MATPLOTLIB = (
    rf"\bplots\.(?!{ON_THE_WEB})|\b(ax|axes\[[^]]*\]|figure)\.(?!axes\b|axvline|set_ylim|append)\w"
)


@dataclass(frozen=True)
class Step:
    """A statement of the cell with this index. It `replaces` some of the names that it `sets`."""

    cell: int
    node: ast.stmt
    text: str
    reads: set[str]
    sets: set[str]
    replaces: set[str]


def steps_of(cells: Sequence[str]) -> list[Step]:
    """A call reads what its function reads, and a draw alters its random generator."""
    steps, behind, generators = [], dict[str, set[str]](), {"np.random"}
    for index, cell in enumerate(cells):
        for each in statements_in(cell):
            node, sets = each.node, set(each.binds)
            is_function = isinstance(node, ast.FunctionDef)
            reads = needed_by(each.text) if is_function else set(_read_first(node, set()))
            if re.search(r"np\.random\.(?!default_rng)", each.text):
                reads.add("np.random")
            while more := set[str]().union(*(behind.get(name, ()) for name in reads)) - reads:
                reads |= more
            if re.match(r"\w+ *= *[\w.]*default_rng\([^()]*\)$", each.text):
                generators |= sets
            replaces = sets - reads if isinstance(node, ast.Assign | ast.FunctionDef) else set()
            if isinstance(node, ast.FunctionDef):
                behind[node.name] = reads
            else:
                sets |= reads & generators
            if isinstance(node, ast.Expr) and re.match(r"np\.|\w+\.shuffle", each.text):
                sets |= reads - MODULES  # as np.add.at alters its argument
            steps.append(Step(index, node, each.text, reads, sets, replaces))
    return steps


def _read_first(node: ast.AST, known: set[str]) -> Iterator[str]:
    """The names that it reads before it sets them."""
    if isinstance(node, ast.AugAssign) and isinstance(node.target, ast.Name):
        yield from {node.target.id} - known
    if isinstance(node, ast.Name):
        if not isinstance(node.ctx, ast.Load):
            known.add(node.id)
        elif node.id not in known:
            yield node.id
    known = set(known) if hasattr(node, "generators") else known  # its names are its own
    for _, value in sorted(ast.iter_fields(node), key=lambda field: FIRST.get(field[0], 2)):
        for child in value if isinstance(value, list) else [value]:
            if isinstance(child, ast.AST):
                yield from _read_first(child, known)


def needed_above(steps: Sequence[Step], cell: int, edited: Sequence[int] = ()) -> list[Step]:
    """Those that a cell needs, in order. A reader's code may alter anything, so it all counts."""
    wanted, kept = {"*"}, list[Step]()
    for step in (step for step in reversed(steps) if step.cell <= cell):
        if step.cell in (cell, *edited) or step.sets & wanted:
            wanted = wanted - step.replaces | step.reads
            kept.insert(0, step)
    return [step for step in kept if step.cell < cell]


def lacking(steps: Sequence[Step], cells: int) -> list[str]:
    """For each cell, the library for want of which it cannot run on its page, or ""."""
    found, lacks = [""] * cells, dict[str, str]()
    for step in steps:
        library = next((lacks[name] for name in sorted(step.reads) if lacks.get(name)), "")
        for module in re.findall(r"(?m)^\s*(?:from|import) (\w+)", step.text):
            library = LIBRARIES.get(module, library)
        if re.search(ONLY_IN_MATPLOTLIB, step.text):
            library = "matplotlib"
        found[step.cell] = found[step.cell] or library
        lacks |= dict.fromkeys(step.sets if library else step.sets - step.reads, library)
    return found
