"""Print what the mathematics, worked tables, practice, the checker and the scenes give, as JSON.

With the argument "alone", no library but NumPy can be imported, and no thread started.
"""

import hashlib
import importlib
import json
import sys
import threading
from contextlib import suppress


class OnlyNumPy:
    def find_spec(self, name, *_):
        top = name.partition(".")[0]
        allowed = {*sys.stdlib_module_names, "numpy", "lazy_loader", "histlab", "web"}
        if top not in allowed and "sysconfigdata" not in top:
            raise ModuleNotFoundError(f"No module named {name!r}", name=name)


def no_thread(_):
    raise RuntimeError("can't start new thread")


if sys.argv[1:] == ["alone"]:
    sys.meta_path.insert(0, OnlyNumPy())
    threading.Thread.start = no_thread

np, hl, host = map(importlib.import_module, ["numpy", "histlab", "histlab.explorers.engine.host"])
rng, found = np.random.default_rng(0), {}
for shape, bits in [((9, 7), 8), ((300, 200), 16), ((1500, 1401), 8), ((1401, 1500), 16)]:
    image = rng.integers(0, 2**bits, shape, f"uint{bits}")
    small, rgb = hl.quantize(image, 256), np.dstack([image, image[::-1], image[:, ::-1]])[:300]
    results = {
        "histogram": hl.histogram(image),
        "point": hl.normalize(hl.gamma(hl.negative(hl.stretch(image, 9, 200)), 0.5)),
        "equalize": hl.equalize(hl.piecewise_linear(image, 0.2, 0.1, 0.8, 0.9)),
        "match": hl.match(image, small // 2),
        "exact": hl.specify(image[:99], hl.pdf2hist([0, 1, 2], lambda x: x)[0], method="exact"),
        "thresholds": [hl.otsu(image), *hl.multi_otsu(small), *hl.otsu_2d(small)],
        "local mean": hl.local_mean(image, 5),
        "CLAHE": hl.adaptive_equalize(image, 200, clip_limit=2),
        "pairs": [
            *hl.texture_features(hl.cooccurrence(small)),
            hl.mutual_information(small, small),
        ],
        "colour": hl.match_color(hl.equalize_color(rgb), rgb, by="lightness"),
        "CIELAB": hl.from_lab(hl.to_lab(hl.to_gray(rgb)[:, :3] / 2**bits)),
        "classic": hl.classic.perform_adaptive_hist_equalization(small, 300, 400),
    }
    for name, result in results.items():
        found[f"{name} {shape}"] = hashlib.sha256(np.ascontiguousarray(result)).hexdigest()

for kind in ("equalization", "greedy", "textbook", "cdf", "group", "otsu", "cooccurrence"):
    problem = hl.practice(kind, 1, varied=True)
    solution = problem.solution()
    assert problem.check(solution.answer).passed
    found[kind] = [repr(problem), repr(solution), solution.to_latex(), repr(problem.check(-1))]
found["pasted"] = repr(hl.worked.stretch("level 2 3 4\ncount 5 3 1"))

# Two explorers open a file, which takes a decoder, and `explore` takes a function.
for name in sorted(
    set(hl.explorers.__all__) - {"explore", "equalization_steps", "noisy_threshold"}
):
    make = getattr(hl.explorers, name)
    with host.hosted_by("web.python.host"):
        explorer = make(*[small[:99, :120]][: make.__code__.co_argcount])
    for preset in explorer.presets:
        explorer.press(preset)
        seen = json.dumps(explorer.frame, default=lambda array: array.tolist())
        found[f"{name}, {preset}"] = hashlib.sha256(seen.encode()).hexdigest()

solutions, checks = json.load(sys.stdin)
zeros = eval("lambda *given: np.zeros_like(given[0])")  # with no source, so no long search
found["edited"] = repr(hl.check("median", lambda c: np.argmin(2 * np.cumsum(c) >= c.sum())))
for name, (code, earlier) in solutions.items():
    found[f"{name}, wrong"] = repr(hl.check(name, zeros)).split(" at 0x")[0]
    if any(word in code for word in ("exposure", "camera", "faded")):
        code = code.partition("\n\n\n")[0]
    names = {"np": np, "hl": hl}
    for part in earlier.split("\n\n\n"):
        with suppress(NameError, ModuleNotFoundError):
            exec(part, names)
    *body, last = (
        f"{code.strip()}\n{'' if 'hl.check' in code else checks[name]}".strip().splitlines()
    )
    exec("\n".join(body), names)
    assert eval(last, names).passed, name
large = hl.check(
    "brighten", lambda image, add: (image + float(add)).clip(0, 254 + (image.size < 9))
)
found["a large wrong image"] = large.message

found["could import"] = []
for library in ("PIL", "scipy", "skimage", "matplotlib", "IPython", "ipywidgets"):
    with suppress(ImportError):
        found["could import"].append(importlib.import_module(library).__name__)
print(json.dumps(found))
