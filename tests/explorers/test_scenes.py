"""Each explorer's numbers, against a hand calculation, a slow loop or another library."""

import re
from collections import Counter
from fractions import Fraction

import cv2
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import ndimage, stats
from skimage import color, feature, filters

import histlab as hl
from histlab import explorers
from tests.support import oracles
from tests.support.frames import ask, bars, drag, levels, line, marks, panel, send_event, shown

CAMERA, COINS = hl.load("camera"), hl.load("coins")
PATCH = CAMERA[100:124, 200:230]  # small enough for the oracles in fractions
K = np.arange(256)


def percent(pixels):
    return 100 * np.bincount(pixels.ravel(), minlength=256) / pixels.size


def rounded(values):
    return np.floor(np.clip(values, 0, 255) + 0.5 + 1e-9).astype(int)


def equalized(pixels):
    return np.array([rounded(255 * np.mean(pixels <= k)) for k in K])[pixels]


@pytest.mark.parametrize(
    ("name", "values", "table"),
    [
        (
            "breakpoints",
            {"x1": 0.2, "y1": 0.4, "x2": 0.6, "y2": 0.8},
            np.interp(K, [0, 51, 153, 255], [0, 102, 204, 255]),
        ),
        ("breakpoints", {"x1": 0.5, "y1": 0, "x2": 0.5, "y2": 1}, 255 * (K >= 128)),
        ("gamma", {"exponent": 2.0}, K * K / 255),
        ("tails", {}, (K - 23) * 255 / (216 - 23)),
        ("any_curve", {"curve": "negative"}, 255 - K),
        ("any_curve", {"curve": "four steps"}, np.repeat([0, 85, 170, 255], 64)),
    ],
)
def test_a_point_transform_shows_its_table_and_both_pictures_and_histograms(name, values, table):
    explorer, table = getattr(explorers, name)("coins"), rounded(table)
    explorer.set(**values)
    assert line(explorer, "LUT", 1) == (K.tolist(), table.tolist())
    assert_array_equal(shown(explorer, "before"), COINS)
    assert_array_equal(shown(explorer, "after"), table[COINS])
    assert_allclose(bars(explorer, "histogram, before"), percent(COINS), 1e-6)
    assert_allclose(bars(explorer, "histogram, after"), percent(table[COINS]), 1e-6)


def test_bins():
    explorer = explorers.bins()
    explorer.set(bins=200)
    counts = np.bincount(CAMERA.ravel().astype(int) * 200 // 256, minlength=200)
    assert_allclose(bars(explorer, "histogram"), 100 * counts / CAMERA.size / 1.28, 1e-6)
    assert explorer.frame["readout"] == "200 bins: 144 holding 1 level and 56 holding 2 levels"
    (drawn,) = marks(explorer, "histogram", "bars")
    assert_array_equal(np.searchsorted(drawn["left"], K + 1e-4) - 1, K * 200 // 256)


def test_brightness_contrast():
    explorer = explorers.brightness_contrast("coins")
    explorer.set(brightness=100, contrast=1.5)
    spoiled = rounded(1.5 * (COINS - 127.5) + 227.5)
    assert_array_equal(shown(explorer, "spoiled"), spoiled)
    assert_array_equal(shown(explorer, "equalized"), equalized(spoiled))
    assert_allclose(bars(explorer, "histogram, equalized"), percent(equalized(spoiled)), 1e-6)


def test_the_3_bit_table_is_the_textbooks():
    explorer = explorers.equalization_steps()
    explorer.set(step=7)
    assert line(explorer, "2. build the LUT", 1)[1] == [1, 3, 5, 6, 6, 7, 7]
    after = np.bincount(shown(explorer, "levels 0..k moved").ravel())
    assert after.tolist() == [0, 790, 0, 1023, 0, 850, 985, 448]
    explorer.set(step=4)
    piled, landing = marks(explorer, "3. look up", "bars")
    assert_allclose(piled["heights"] * 40.96, [0, 790, 0, 1023, 0, 850, 656, 0], 1e-6)
    assert_allclose([landing["bottom"], *landing["heights"]], [656 / 40.96, 329 / 40.96], 1e-6)
    assert_allclose(landing["left"], [5.6])


@pytest.mark.parametrize("rule", ["round", "floor", "shift", "first"])
@pytest.mark.parametrize(
    "counts", [oracles.TEXTBOOK, [0, 0, 9, 1, 0, 3, 0, 2], [5] + [0] * 7, [0, 0, 4] + [0] * 5]
)
def test_the_printed_working_leads_to_the_printed_result(rule, counts):
    explorer, pixels = explorers.equalization_steps(), np.repeat(range(8), counts).tolist()
    for k in range(8):
        explorer.set(step=k, rule=rule, **{f"n{i}": n for i, n in enumerate(counts)})
        text = explorer.frame["readout"]
        result = oracles.equalizing_entry(pixels, k, 8, rule)
        assert text.endswith(f"gives {result}")
        if found := re.search(r"7·(.*) = ([\d.]+)", text):
            exact = 7 * eval(re.sub(r"\d+", r"Fraction(\g<0>)", found[1].replace("−", "-")))
            assert 0 <= exact - Fraction(found[2]) < Fraction(1, 1000)
            assert int(float(found[2]) + (rule != "floor") / 2) == result
        else:
            assert result == (k if "stays" in text else 0)


@pytest.mark.parametrize("outputs", [2, 3, 4, 8])
def test_the_greedy_walk(outputs):
    explorer, pixels = explorers.greedy_walk(), np.repeat(range(8), oracles.TEXTBOOK)
    goes_to = np.array(oracles.greedy(pixels.tolist(), [1] * outputs))
    for step in range(8):
        explorer.set(step=step, outputs=outputs)
        i = goes_to[pixels == step][0]
        held = np.sum((goes_to == i) & (pixels <= step))
        assert f"goes to output {i}, which now holds {held}:" in explorer.frame["readout"]
        piles = np.bincount(goes_to[pixels < step], minlength=outputs)
        assert_allclose(bars(explorer, "outputs") * 40.96, piles, 1e-6)


def test_the_walk_takes_a_drawn_target_and_many_outputs():
    explorer, pixels = explorers.greedy_walk(), np.repeat(range(8), oracles.TEXTBOOK).tolist()
    drag(explorer, "pen", (0.5, 10), (6.5, 40))  # over the first and the last of four outputs
    explorer.set(step=7)
    assert explorer.values["target"] == "drawn"
    goes_to = oracles.greedy(pixels, [1, 2, 3, 4])
    assert_allclose(bars(explorer, "outputs") * 40.96, np.bincount(goes_to[:-81]), 1e-6)
    explorer.set(target="uniform", outputs=64)
    assert "level 7 goes to output 7, which now holds 81: more than 64" in explorer.frame["readout"]


def test_distances():
    explorer = explorers.distances()  # both are 4, 8, 4 on the levels 2 to 4
    explorer.set(shift=1)
    assert explorer.frame["readout"] == (
        "l1 1.000; intersection 0.500; chi2 0.333; hellinger 0.541; emd 1.000"
    )
    drag(explorer, "pen of q", (20, 8))
    p, q = bars(explorer, "draw p"), bars(explorer, "draw q")
    assert (p[20], q[20]) == (0, 8)
    k = np.arange(24)
    expected = [stats.wasserstein_distance(k, np.minimum(k + s, 23), p, q) / 10 for s in range(17)]
    assert_allclose(line(explorer, "at every shift")[1], expected, 1e-6)


def test_back_projection():
    image = np.zeros((9, 12, 3), np.uint8)
    image[:, :4, 0], image[:, 4:, 2], image[0, 11] = 200, 90, (0, 99, 0)  # red, blue, one green
    explorer = explorers.back_projection(image)
    explorer.set(size=3)
    drag(explorer, "window", (4, 4))  # 3 of the 36 red pixels, and 6 of the 71 blue
    assert shown(explorer, "scores")[0, [0, 5, 11]].tolist() == [round(255 * 71 / 72), 255, 0]
    explorer.set(ratio=False)
    assert shown(explorer, "scores")[0, [0, 5, 11]].tolist() == [128, 255, 0]


SHARES = "what each output gets"


@pytest.mark.parametrize("method", ["greedy", "textbook", "cdf", "group", "exact"])
def test_specification(method):
    explorer, counts = explorers.specification(PATCH, [method]), np.bincount(PATCH.ravel()).tolist()
    explorer.set(outputs=4, target="rising")
    weights = [3, 13, 23, 33]  # 0.1 + v, in thirtieths
    result = shown(explorer, "after").ravel() // 85
    if method == "exact":
        assert np.bincount(result).tolist() == [30, 130, 230, 330]
        assert all(
            PATCH.ravel()[result == i].max() <= PATCH.ravel()[result > i].min() for i in (0, 1, 2)
        )
    elif method == "greedy":
        assert result.tolist() == oracles.greedy(PATCH.ravel().tolist(), weights)
    else:
        table = getattr(oracles, {"cdf": "nearest_cdf"}.get(method, method))(counts, weights)
        assert_array_equal(result, np.array(table)[PATCH.ravel()])
    assert_allclose(bars(explorer, SHARES), np.divide(weights, 18), 1e-6)
    assert_allclose(bars(explorer, SHARES, 1), np.bincount(result, minlength=4) / 180, 1e-6)


def test_density():
    explorer = explorers.density(PATCH)
    explorer.set(mean=0.4, sigma=0.3, per_unit=20)
    wanted = np.diff(stats.norm(0.4, 0.3).cdf(np.linspace(0, 1, 21)))
    assert_allclose(bars(explorer, SHARES), 20 * wanted / wanted.sum(), rtol=0.01)
    explorer.set(law="uniform on [0, 2]", per_unit=2)
    outputs = oracles.greedy(PATCH.ravel().tolist(), [1] * 4)
    assert_array_equal(shown(explorer, "after").ravel(), np.array([64, 191, 255, 255])[outputs])


def test_threshold():
    explorer = explorers.threshold(PATCH)
    explorer.set(t=60)
    assert_array_equal(shown(explorer, "image > t"), np.where(PATCH > 60, 255, 0))
    within = float(oracles.within_variance(PATCH.ravel().tolist(), [60])) / PATCH.var()
    assert line(explorer, "variance", 0)[1][60] == pytest.approx(100 - 100 * within)
    assert line(explorer, "variance", 1)[1][60] == pytest.approx(100 * within)
    assert f"Otsu: t = {filters.threshold_otsu(PATCH)}," in explorer.frame["readout"]


def test_classes():
    explorer = explorers.classes(CAMERA // 2 + 64)
    explorer.set(noise=10)
    noisy = shown(explorer, "with noise")
    noise = noisy - (CAMERA // 2 + 64.0)
    assert (noise.mean(), noise.std()) == pytest.approx((0, 10), abs=0.1)
    low, high = filters.threshold_multiotsu(noisy, 3)
    assert explorer.frame["readout"] == f"thresholds: {low}, {high}"
    assert_allclose(bars(explorer, "histogram, with noise"), percent(noisy), 1e-6)
    for members in (noisy <= low, (noisy > low) & (noisy <= high), noisy > high):
        result = shown(explorer, "each class as its mean")[members]
        assert set(result.tolist()) == {rounded(noisy[members].mean())}


def test_noisy_threshold():
    explorer, truth = explorers.noisy_threshold(), hl.load("shapes") > 0
    noisy = shown(explorer, "levels 90 and 160, noisy")
    assert (noisy[truth].mean(), noisy[~truth].std()) == pytest.approx((160, 30), abs=0.5)
    means = rounded(ndimage.uniform_filter(noisy, 3, float, mode="nearest"))
    for title, guess in {
        "1-D Otsu": noisy > filters.threshold_otsu(noisy),
        "2-D Otsu": means > hl.otsu_2d(noisy)[1],
        "smooth, then 1-D": means > filters.threshold_otsu(means),
    }.items():
        assert_array_equal(shown(explorer, title), 255 * guess)
        assert f"{title} {np.mean(guess != truth):.1%}" in explorer.frame["readout"]


def test_local_threshold():
    explorer, text = explorers.local_threshold(), hl.load("text")
    shaded = shown(explorer, "under a shadow")
    assert np.abs(shaded - text * np.linspace(0.4, 1, text.shape[1])).max() < 0.75
    whole = shaded > filters.threshold_otsu(shaded)
    assert_array_equal(shown(explorer, "Otsu: one threshold"), 255 * whole)
    local = shaded > rounded(ndimage.uniform_filter(shaded, 31, float, mode="nearest")) - 10
    assert_array_equal(shown(explorer, "local mean minus offset"), 255 * local)


@pytest.mark.parametrize(("blend", "border"), [(True, "blend"), (True, "own"), (False, "blend")])
def test_tiles(blend, border):
    explorer = explorers.tiles(PATCH)
    explorer.set(height=7, width=11, interpolate=blend, border=border)
    expected = oracles.mirrored(PATCH, 7, 11, 256, blend, border)
    assert_array_equal(shown(explorer, "equalized"), expected)
    assert_allclose(bars(explorer, "histogram, equalized"), percent(expected), 1e-6)


def test_the_four_tables_sum_adds_up_as_printed_to_the_true_result():
    explorer = explorers.four_tables(PATCH)
    expected = oracles.mirrored(PATCH, 7, 7, 256, True, "blend")
    for row, column in np.ndindex(PATCH.shape):
        explorer.set(size=7, row=row, column=column)
        form = r"level (\d+) becomes \((.*)\)/(\d+) = ([\d.]+)…?, so (\d+)"
        level, terms, total, value, result = re.fullmatch(form, explorer.frame["readout"]).groups()
        exact = Fraction(eval(terms.replace("·", "*")), int(total))
        assert 0 <= exact - Fraction(value) < Fraction(1, 100)
        assert (int(level), int(result)) == (PATCH[row, column], expected[row, column])
        assert int(float(value) + 0.5) == int(result)


def test_the_four_weights_by_hand():
    explorer = explorers.four_tables()
    explorer.set(size=128, row=64 + 32, column=64 + 64 + 32)  # a quarter down, three across
    weights = [bars(explorer, "weights", i)[0] for i in range(4)]
    assert weights == [3 / 16, 9 / 16, 1 / 16, 3 / 16]
    top_right = CAMERA[:128, 128:256]
    assert line(explorer, "LUTs", 2)[1] == [rounded(255 * np.mean(top_right <= k)) for k in K]


def test_clahe():
    explorer = explorers.clahe()
    theirs = cv2.createCLAHE(3, (8, 8)).apply(CAMERA)
    assert np.abs(shown(explorer, "CLAHE") - theirs.astype(int)).max() <= 1
    assert_allclose(bars(explorer, "the outlined tile"), 2.56 * percent(CAMERA[:64, -64:]), 1e-6)
    table = np.array(line(explorer, "its LUT")[1])
    assert (
        np.abs(table[CAMERA[:32, -32:]] - theirs[:32, -32:]).max() <= 1
    )  # a corner is not blended


def test_clahes_first_tile_is_the_top_right_one_even_if_the_edge_cuts_it():
    explorer = explorers.clahe()
    explorer.set(size=300)
    assert line(explorer, "CLAHE")[0][:2] == [299.5, 511.5]
    tile = np.pad(CAMERA, [(0, 0), (0, 88)], "reflect")[:300, 300:]
    assert_allclose(bars(explorer, "the outlined tile"), 2.56 * percent(tile), 1e-6)
    assert "mirror" in explorer.frame["remark"]
    drag(explorer, "outlined tile", (10, 10))
    assert_allclose(bars(explorer, "the outlined tile"), 2.56 * percent(CAMERA[:300, :300]), 1e-6)


def test_pairs():
    explorer = explorers.pairs()
    send_event(explorer, "hover", "cell", path=[(0.2, 1.9)])
    assert explorer.frame["readout"] == 'a 2 with a 0 on its right: 0 in "smooth", 3 in "rough"'
    x, y = line(explorer, "rough")
    assert np.round([y[::6], x[::6]]).T.tolist() == [[0, 2], [1, 0], [2, 2]]
    words = marks(explorer, "its matrix", "words")
    printed = {(u, v): int(n) for w in words for u, v, n in zip(w["y"], w["x"], w["texts"])}
    smooth = levels(panel(explorer, "smooth")["backdrop"]) // 85
    assert Counter(printed) == oracles.pairs(smooth, 0, 1)


def test_cooccurrence():
    explorer = explorers.cooccurrence(COINS)
    explorer.set(down=3, right=0, levels=8, blur=1.5)
    coarse = shown(explorer, "blurred and quantized")
    blurred = ndimage.gaussian_filter(COINS, 1.5, output=float, truncate=3)
    assert np.mean(coarse != rounded(blurred) // 32) < 1e-4  # float32 at the edge of a bin
    matrix = feature.graycomatrix(coarse, [3], [np.pi / 2], 8)
    for name, digits in [("contrast", 2), ("homogeneity", 2), ("ASM", 3), ("correlation", 2)]:
        value = feature.graycoprops(matrix, name).item()
        assert f"{name} {value:.{digits}f}" in explorer.frame["readout"]
    red = levels(panel(explorer, "pairs (darker is more)")["backdrop"])[..., 0]
    assert_allclose(red, 255 - 247 * np.sqrt(matrix[..., 0, 0] / matrix.max()), atol=1)


def test_a_cell_of_the_matrix_lights_its_pairs():
    explorer, coarse = explorers.cooccurrence(PATCH), PATCH // 64
    explorer.set(down=-2, right=3, levels=4)
    send_event(explorer, "hover", "cell", path=[(0.3, 0.1)])  # v = 1, u = 0
    expected = np.zeros(PATCH.shape, int)
    for y, x in np.ndindex(PATCH.shape[0] - 2, PATCH.shape[1] - 3):
        if (coarse[y + 2, x], coarse[y, x + 3]) == (0, 1):
            expected[y + 2, x], expected[y, x + 3] = 1, 2
    assert expected.any()
    assert_array_equal(panel(explorer, "blurred and quantized")["whole"]["lit"], expected)
    assert f"(0, 1): {oracles.pairs(coarse, -2, 3)[0, 1]} pairs" in explorer.frame["readout"]
    explorer.receive({"type": "leave"})
    assert panel(explorer, "blurred and quantized")["whole"]["lit"] is None


def test_a_crop_is_called_a_crop_and_can_be_moved():
    explorer = explorers.cooccurrence(np.tile(CAMERA, (2, 2)))
    assert explorer.frame["remark"] == "shown and counted: a crop, 512×512"
    assert_array_equal(shown(explorer, "blurred and quantized"), np.roll(CAMERA, 256, (0, 1)) // 8)
    send_event(explorer, "drag", "window", path=[(1000, 10)])
    assert_array_equal(shown(explorer, "blurred and quantized"), CAMERA // 8)


def test_alignment():
    explorer, copy = explorers.alignment(), rounded(127.5 * (1 + np.sin(CAMERA / 26)))
    shifts, bits = line(explorer, "mutual information", 0)
    assert shifts[np.argmax(bits)] == 7
    a, b = CAMERA[:, :-3] // 8, np.roll(copy, 7, axis=1)[:, 3:] // 8
    entropies = [stats.entropy(np.bincount(each.ravel()), base=2) for each in (a, b, 32 * b + a)]
    assert bits[shifts.index(3)] == pytest.approx(np.dot(entropies, [1, 1, -1]))
    explorer.set(shift=7)
    squares = shown(explorer, "squares of each image")
    assert_array_equal(squares[:64, :128], np.hstack([CAMERA[:64, :64], copy[:64, 64:128]]))


def test_color_strength():
    explorer, rgb = explorers.color_strength(), hl.load("coffee", color=True)
    explorer.set(strength=0.5)
    full = np.dstack([equalized(rgb[..., channel]) for channel in range(3)])
    assert_array_equal(shown(explorer, "by channel"), rounded((rgb + full) / 2))
    lab = color.rgb2lab(rgb)
    lab[..., 0] = (lab[..., 0] + equalized(rounded(2.55 * lab[..., 0])) / 2.55) / 2
    assert np.mean(np.abs(shown(explorer, "by lightness") - 255 * color.lab2rgb(lab)) > 1) < 1e-3


def test_window():
    explorer, phantom = explorers.window(), hl.load("phantom")
    assert_array_equal(shown(explorer, "all of 0..4095"), phantom)
    assert_array_equal(
        shown(explorer, "through the window"), rounded((phantom - 980.0) * 255 / 160)
    )
    counts = np.histogram(phantom, 256, (0, 4096))[0]
    assert_allclose(bars(explorer, "histogram"), np.log10(1 + counts), 1e-6)


@pytest.mark.parametrize("image", [COINS, COINS * np.uint16(257)])
def test_explore(image):
    explorer = hl.explore(lambda image, by=3: image[::-1] // by, image, by=(1, 5))
    assert_array_equal(shown(explorer, "before"), image)
    assert_array_equal(shown(explorer, "after"), image[::-1] // 3)
    top_bits = (image // 3) >> (8 * image.itemsize - 8)
    assert_allclose(bars(explorer, "histogram, after"), percent(top_bits), 1e-6)


# Of an odd size, too large to send whole, and with no two parts alike.
LARGE = rounded(np.tile(CAMERA, (3, 4))[:1201, :1603] * np.linspace(0.5, 1, 1603)).astype(np.uint8)
SHADED = rounded(LARGE * (1 - 0.6 * rounded(np.linspace(255, 0, 1603)) / 255))
FULL_RESULTS = {
    "gamma": ({"exponent": 2}, "after", lambda: rounded(LARGE**2.0 / 255)),
    "tiles": (
        {"height": 130, "width": 250, "border": "own"},
        "equalized",
        lambda: hl.adaptive_equalize(LARGE, (130, 250), border="own"),
    ),
    "clahe": ({"size": 170}, "CLAHE", lambda: hl.adaptive_equalize(LARGE, 170, clip_limit=3)),
    "local_threshold": (
        {"window": 95},
        "local mean minus offset",
        lambda: 255 * (rounded(ndimage.uniform_filter(SHADED, 95, float, "nearest")) - 10 < SHADED),
    ),
    "color_strength": ({}, "by lightness", lambda: hl.equalize_color(np.dstack([LARGE] * 3))),
    "specification": (
        {"outputs": 4},
        "after",
        lambda: hl.specify(LARGE, [1] * 4, method="exact"),
    ),
    "explore": ({}, "after", lambda: ndimage.uniform_filter(LARGE, 9)),
}


@pytest.mark.parametrize("name", FULL_RESULTS)
def test_zooming_shows_the_true_pixels_of_the_whole_images_result(name):
    values, title, full = FULL_RESULTS[name]
    if name == "explore":
        explorer = hl.explore(lambda image: ndimage.uniform_filter(image, 9), LARGE)
    else:
        explorer = getattr(explorers, name)(LARGE, *[["exact"]] * (name == "specification"))
    explorer.set(**values)
    full, whole = full(), panel(explorer, title)["whole"]
    assert whole["draft"] == ("reduced copy" in explorer.frame["remark"])
    if not whole["draft"]:
        picked = [np.arange(m) * n // m for m, n in zip(whole["pixels"].shape, LARGE.shape)]
        assert_array_equal(levels(whole), full[np.ix_(*picked)])
    for top, left, bottom, right in [
        (0, 0, 9, 12),
        (500, 700, 800, 1100),
        (1101, 1470, 1201, 1603),
    ]:
        ask(explorer, "look", [top, left, bottom, right])
        assert_array_equal(shown(explorer, title, "close"), full[top:bottom, left:right])
    ask(explorer, "look", [100, 200, 1000, 1400], (300, 400))
    assert_array_equal(shown(explorer, title, "close"), full[100:1000:3, 200:1400:3])
