"""Run a lesson's cell as the reader has it, after what it needs from the cells above."""

from typing import Any

from .needs import Step, needed_above, steps_of
from .outputs import Outputs
from .scope import Scope, explained, only_there, parsed

OWN = "<this cell>"
_ready: list[Any] = []


def ready(cells: list[dict[str, Any]]) -> dict[str, Any]:
    """Find what the last one needs. Each has its `code`, and may be `edited` or `imported`.

    Every run starts afresh, so a cell gives what it would after "Run All" in the notebook.
    """
    codes, last = [cell["code"] for cell in cells], len(cells) - 1
    for index, code in enumerate(codes):
        try:
            compile(code, _name(codes, index), "exec")
        except (SyntaxError, ValueError) as error:
            return {"refusal": explained(error)}
    steps = steps_of(codes)
    above = needed_above(steps, last, [i for i, cell in enumerate(cells) if cell.get("edited")])
    for step in above:
        if cells[step.cell].get("imported"):
            name = _name(codes, step.cell)[1:-1]
            return {"refusal": f"First read and run {name}, which was imported."}
    _ready[:] = codes, above
    return {}


def run(seconds: float) -> dict[str, Any]:
    """The page ends this after so many seconds."""
    (codes, above), scope, outputs, message = _ready, Scope(), Outputs(), ""
    try:
        with outputs.collecting():
            scope.names["display"] = outputs.show
            try:
                _prepare(scope, codes, above)
            finally:
                outputs.start_again()
            value = None
            for statement in parsed(codes[-1], OWN):
                value = scope.run(statement, OWN)
            outputs.show(None if codes[-1].rstrip().endswith(";") else value)
    except BaseException as error:  # sys.exit() too
        library = scope.library_for(error)
        message = only_there(library) if library else explained(error)
    return {"message": message, "outputs": outputs.parts, "arrays": outputs.arrays}


def _prepare(scope: Scope, codes: list[str], above: list[Step]) -> None:
    """A name that cannot be set for want of a library says so when it is used."""
    for index in {step.cell for step in above}:
        parsed(codes[index], _name(codes, index))
    for step in above:
        try:
            scope.run(step.node, _name(codes, step.cell))
        except Exception as error:
            if not scope.library_for(error):
                raise


def _name(codes: list[str], index: int) -> str:
    first = codes[index].strip().partition("\n")[0][:40]
    return OWN if index == len(codes) - 1 else f'<the cell above that starts "{first}">'
