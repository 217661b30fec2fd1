"""What beginners write for what, in Python and NumPy, each with the mistake in words."""

import ast
from typing import Any

OFF_BY_ONE = "This is off by one."
AXIS = "This works along the wrong axis."
NARROW = "This type is too narrow: it wraps around, or cuts off fractions."
ROUNDING = "This rounds in another way than is asked for."
# A conversion can mend any of several mistakes, so the values must show which it was.
CONVERSION = "This gives another type or rounding than is needed."
DIVISION = "/ gives a float, where a whole number is needed."
FLOATS = "This gives floats, where integers are needed."
NO_ARRAY = "This needs an array of its own, not a list or a second name."
NOT_FLAT = "This needs the pixels in one flat list, not row by row."
NO_AXIS = "This needs one more axis, to line up with the other array."
NO_SHAPE = "The result never gets its shape back."
KEEP_VALUES = (FLOATS, NO_ARRAY, NOT_FLAT, NO_AXIS, NO_SHAPE)  # whose edits change no number
ROUNDINGS = [
    "np.floor({} + 0.5).astype(int)", "np.floor({}).astype(int)", "np.ceil({}).astype(int)",
]  # fmt: skip

_TIE = "An equal value falls on the wrong side of this comparison."
_REVERSED = "The comparison is the wrong way round."
# For each operator: the rank of a guess, the operator that was meant, and the mistake.
COMPARISONS: dict[type, list[tuple[int, Any, str]]] = {
    ast.Lt: [(1, ast.LtE, _TIE), (2, ast.Gt, _REVERSED), (3, ast.GtE, _REVERSED)],
    ast.LtE: [(1, ast.Lt, _TIE), (2, ast.GtE, _REVERSED), (3, ast.Gt, _REVERSED)],
    ast.Gt: [(1, ast.GtE, _TIE), (2, ast.Lt, _REVERSED), (3, ast.LtE, _REVERSED)],
    ast.GtE: [(1, ast.Gt, _TIE), (2, ast.LtE, _REVERSED), (3, ast.Lt, _REVERSED)],
    ast.Eq: [
        (2, ast.NotEq, _REVERSED),
        *((2, op, "The value may jump past, and never be equal.") for op in (ast.GtE, ast.LtE)),
    ],
    ast.NotEq: [(2, ast.Eq, _REVERSED), (3, ast.Gt, "Floats are seldom exactly equal.")],
    ast.Is: [(1, ast.Eq, "`is` asks for the same object. To compare numbers, use ==.")],
}
_SIGN, _OPERATION = "The sign is wrong.", "This is the wrong operation."
ARITHMETIC: dict[type, list[tuple[int, Any, str]]] = {
    ast.Add: [(2, ast.Sub, _SIGN), (4, ast.Mult, _OPERATION)],
    ast.Sub: [(2, ast.Add, _SIGN), (4, ast.Div, _OPERATION)],
    ast.Mult: [
        (2, ast.MatMult, "* multiplies term by term, and adds nothing up."),
        (3, ast.Div, _OPERATION),
        (4, ast.Add, _OPERATION),
    ],
    ast.MatMult: [(2, ast.Mult, "@ is the matrix product. Term by term is *.")],
    ast.Div: [
        (1, ast.FloorDiv, DIVISION),
        (3, ast.Mult, _OPERATION),
    ],
    ast.FloorDiv: [(1, ast.Div, "// rounds down, so the fraction is lost.")],
    ast.BitXor: [(0, ast.Pow, "^ is no power in Python. Write **.")],
    ast.BitAnd: [(2, ast.BitOr, "& and | are mixed up."), (3, ast.BitXor, _OPERATION)],
    ast.BitOr: [(2, ast.BitAnd, "& and | are mixed up."), (3, ast.BitXor, _OPERATION)],
}

_EXTREME = "The least and the largest are mixed up."
_EACH = "min and max give one number. To compare each entry, use np.minimum and np.maximum."
_PLACE = "A value and its position are mixed up."
_SUM = "A sum, a mean and a running total are mixed up."
_AXES = "Python's own function goes over the rows only. NumPy's takes in every entry."
# For each function, those of NumPy that may have been meant.
RENAMED = {
    "min": {"min": _AXES, "max": _EXTREME, "minimum": _EACH, "argmin": _PLACE},
    "max": {"max": _AXES, "min": _EXTREME, "maximum": _EACH, "argmax": _PLACE, "sum": _OPERATION},
    "minimum": {"maximum": _EXTREME},
    "maximum": {"minimum": _EXTREME},
    "argmin": {"argmax": _EXTREME, "min": _PLACE},
    "argmax": {"argmin": _EXTREME, "max": _PLACE},
    "sum": {"sum": _AXES, "mean": _SUM, "cumsum": _SUM},
    "mean": {"sum": _SUM, "max": _OPERATION},
    "cumsum": {"sum": _SUM},
    "sort": {"argsort": _PLACE},
    "log": {"log2": "This is the natural logarithm. Bits need log2."},
    "log10": {"log2": "This is the logarithm to base 10. Bits need log2."},
    "std": {"var": "The variance is the square of the standard deviation."},
    "empty": {"zeros": "np.empty is not empty: it holds whatever was in the memory."},
    "zeros": {"ones": "The array starts with the wrong value."},
    "ones": {"zeros": "The array starts with the wrong value."},
    "zeros_like": {"ones_like": "The array starts with the wrong value."},
    "any": {"all": "any and all are mixed up."},
    "all": {"any": "any and all are mixed up."},
    "dot": {"outer": "np.dot adds the products up. The table of all products is np.outer."},
    "range": {"arange": "A range is no array, and takes no arithmetic."},
}

_ALONG = [(f"axis={axis}", AXIS) for axis in (0, 1, 2)]
_KEEP = ("keepdims=True", "The axis is dropped, so the result no longer lines up with the array.")
# For each function, keywords that may be missing.
KEYWORDS = {
    "searchsorted": [("side='right'", "An equal value falls on the wrong side in this search.")],
    "argsort": [("kind='stable'", "The usual sort does not keep equal values in their order.")],
    "pad": [("mode='edge'", "The border is filled in another way than is asked for.")],
    "bincount": [
        (f"minlength={length}", "The counts stop at the highest level that occurs.")
        for length in ("levels", "256", "levels * levels")
    ],
    "histogram": [
        (f"range=(0, {top})", "np.histogram spreads its bins from the least value to the largest.")
        for top in ("levels", "256")
    ],
    "roll": [
        (keyword, "With no axis, np.roll moves the flattened array.") for keyword, _ in _ALONG
    ],
    **{name: [*_ALONG, _KEEP] for name in ("sum", "mean", "max", "min")},
    **dict.fromkeys(("cumsum", "argmin", "argmax"), _ALONG),
}

# What may be missing around an expression: a rank, the new text ({0} bare, {1} in brackets), the
# mistake, and whether to try it on a part of a line too.
WRAPPED = [
    (3, "{1}.astype(int)", CONVERSION, True),
    (3, "int({0})", CONVERSION, True),
    (4, "{1}.astype(float)", CONVERSION, True),
    (4, "np.array({0})", NO_ARRAY, True),
    (4, "{1}.ravel()", NOT_FLAT, True),
    (4, "{1}[..., None]", NO_AXIS, True),
    (5, "np.maximum({0}, 0)", "This can fall below 0.", True),
    (5, "abs({0})", "This can be negative, where only its size should count.", True),
    (5, "np.cumsum({0})", "The running total is missing.", True),
    (5, "{1} / np.sum({0})", "This is never divided by its sum.", True),
    (5, "{1} ** 2", "The square is missing.", True),
    (5, "-{1}", "The sign is wrong.", True),
    (5, "np.floor({0} + 0.5).astype(int)", "This is never rounded to the nearest level.", True),
    (5, "np.floor({0})", "This is never rounded down.", False),
    (5, "np.sum({0})", "The entries are never added up.", False),
    (5, "np.clip({0}, 0, 255)", "This is never clipped to 0..255.", True),
    (5, "np.clip({0}, 0, 1)", "This is never clipped to 0..1.", True),
    (6, "{1}[::-1]", "This runs the wrong way.", True),
    (6, "{1}.T", "Rows and columns are mixed up.", False),
    (6, "1 - {1}", "This is the other fraction: 1 minus the one that is needed.", True),
    (6, "{1} / 2", "This is twice what is needed.", True),
    (6, "{1} - 0.5", "This is off by a half.", False),
    (6, "{1} + 0.5", "This is off by a half.", False),
    (6, "255 * {1}", "This is never scaled to 0..255.", False),
]  # fmt: skip
