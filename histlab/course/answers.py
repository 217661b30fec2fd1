"""Take the solutions, and an instructor's own answers, out of a notebook's cells."""

from .folder import digest
from .notebook import Cell, checked_name, exercises_in, roles_of, source_of


def fingerprint(cell: Cell) -> str:
    """A cell's id, and the start of its text's digest."""
    return f"{cell.get('id')}:{digest(source_of(cell).encode())[:4]}"


def without_answers(
    cells: list[Cell], fingerprints: list[str], starters: list[Cell]
) -> tuple[list[Cell], list[str]]:
    """The cells to hand out, and a note on each that the instructor wrote or changed.

    `fingerprints` and `starters` are those of the notebook as the course has it.
    """
    by_id = {starter["id"]: starter for starter in starters}
    by_name = {checked_name(starter["source"]): starter for starter in starters}
    ours, present = {each.rpartition(":")[0] for each in fingerprints}, {c.get("id") for c in cells}
    own = [each for each in exercises_in(cells) if each.name not in by_name.keys() - {None}]
    own_statements = [cell for each in own for cell in each.statement_cells]
    kept: list[Cell] = []
    notes, under_exercise = [], False
    for cell in cells:
        source, roles = source_of(cell), roles_of(cell)
        start, starter = repr(source.strip()[:40]), by_id.get(cell.get("id"))
        is_code = cell["cell_type"] == "code"
        copied = by_name.get(checked_name(source)) if is_code and not starter else None
        if copied and copied["id"] not in present:  # it was cut and pasted, which changes its id
            starter = copied
            present.add(copied["id"])
        added = not starter and cell.get("id") not in ours
        for_students = roles - {"practice"} or cell in own_statements
        if not added:
            under_exercise = bool(starter or roles)
        if starter:
            if source != starter["source"]:
                notes.append(f"cleared the answer to {checked_name(starter['source'])}.")
            kept.append(_not_run(cell) | {"source": starter["source"].splitlines(True)})
        elif "solution" in roles:
            pass
        elif added and (copied or (under_exercise and not for_students)):
            if source.strip():
                notes.append(f"left out a cell under an exercise: {start}")
        else:
            kept.append(_not_run(cell) if "exercise" in roles else cell)
            if fingerprints and fingerprint(cell) not in fingerprints and source.strip():
                notes.append(f"KEPT a cell that you {'added' if added else 'changed'}: {start}")
    return kept, notes


def _not_run(cell: Cell) -> Cell:
    """Without its outputs, in which a wrong try leaves the expected answer."""
    return cell | {"outputs": [], "execution_count": None} if "outputs" in cell else cell
