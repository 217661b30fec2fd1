"""Slow, obvious versions of the algorithms, in exact fractions and with no use of histlab."""

import itertools
import math
from collections import Counter
from fractions import Fraction

import numpy as np

HALF = Fraction(1, 2)
TEXTBOOK = [790, 1023, 850, 656, 329, 245, 122, 81]


def equalizing_entry(pixels, k, levels, rule):
    left_out = {"shift": pixels.count(0), "first": pixels.count(min(pixels))}.get(rule, 0)
    if left_out == len(pixels):
        return k
    share = Fraction(max(sum(p <= k for p in pixels) - left_out, 0), len(pixels) - left_out)
    return math.floor((levels - 1) * share + (0 if rule == "floor" else HALF))


def greedy(pixels, weights):
    """Each pixel's output index."""
    shares = [Fraction(w, sum(weights)) for w in weights]
    waiting = [i for i, share in enumerate(shares) if share]
    result = [None] * len(pixels)
    for level in sorted(set(pixels)):
        for position, pixel in enumerate(pixels):
            if pixel == level:
                result[position] = waiting[0]
        if (
            len(waiting) > 1
            and Fraction(result.count(waiting[0]), len(pixels)) > shares[waiting[0]]
        ):
            waiting.pop(0)
    return result


def nearest_cdf(counts, weights):
    def share(values, k):
        return Fraction(sum(values[: k + 1]), sum(values))

    used = [q for q, weight in enumerate(weights) if weight]
    return [
        min(used, key=lambda q: abs(share(weights, q) - share(counts, k)))
        for k in range(len(counts))
    ]


def table_error(table, counts, weights):
    achieved = [sum(n for n, i in zip(counts, table) if i == q) for q in range(len(weights))]
    return sum(
        abs(Fraction(a, sum(counts)) - Fraction(w, sum(weights))) for a, w in zip(achieved, weights)
    )


def least_error(counts, weights):
    tables = itertools.combinations_with_replacement(range(len(weights)), len(counts))
    return min(table_error(table, counts, weights) for table in tables)


def within_variance(pixels, thresholds):
    total = Fraction(0)
    for low, high in itertools.pairwise([-1, *thresholds, math.inf]):
        members = [p for p in pixels if low < p <= high]
        total += sum((p - Fraction(sum(members), len(members))) ** 2 for p in members)
    return total / len(pixels)


def otsu(pixels, classes):
    options = itertools.combinations(sorted(set(pixels))[:-1], classes - 1)
    return list(min(options, key=lambda thresholds: within_variance(pixels, thresholds)))


def otsu_2d(image, levels):
    padded = np.pad(image, 1, mode="edge").astype(int)
    points = [
        (int(level), math.floor(Fraction(int(padded[y : y + 3, x : x + 3].sum()), 9) + HALF))
        for (y, x), level in np.ndenumerate(image)
    ]

    def between(pair):
        low = [p for p in points if p[0] <= pair[0] and p[1] <= pair[1]]
        high = [p for p in points if p[0] > pair[0] or p[1] > pair[1]]
        if not low or not high:
            return 0
        means = [[Fraction(sum(axis), len(axis)) for axis in zip(*side)] for side in (low, high)]
        return len(low) * len(high) * sum((a - b) ** 2 for a, b in zip(*means))

    return max(itertools.product(range(levels), repeat=2), key=between)


def adaptive(image, height, width, levels, interpolate, border, rule):
    def centres(length, size):
        return [s + Fraction(min(size, length - s), 2) for s in range(0, length, size)]

    def weights(position, points):
        if position <= points[0]:
            return {0: 1}
        if position >= points[-1]:
            return {len(points) - 1: 1}
        i = max(i for i, point in enumerate(points) if point <= position)
        part = (position - points[i]) / (points[i + 1] - points[i])
        return {i: 1 - part, i + 1: part}

    def entry(i, j, k):
        tile = image[i * height : (i + 1) * height, j * width : (j + 1) * width]
        return equalizing_entry(tile.ravel().tolist(), k, levels, rule)

    rows, columns = centres(image.shape[0], height), centres(image.shape[1], width)
    result = np.zeros(image.shape, int)
    for (y, x), k in np.ndenumerate(image):
        inside = rows[0] <= y <= rows[-1] and columns[0] <= x <= columns[-1]
        inside = inside and len(rows) > 1 and len(columns) > 1
        if not interpolate or (border == "own" and not inside):
            result[y, x] = entry(y // height, x // width, int(k))
        else:
            pairs = itertools.product(weights(y, rows).items(), weights(x, columns).items())
            blend = sum(b * a * entry(i, j, int(k)) for (i, b), (j, a) in pairs)
            result[y, x] = math.floor(blend + HALF)
    return result


def mirrored(image, height, width, levels, interpolate, border):
    """`adaptive` on the image filled up to whole tiles, cut back to its own size."""
    rows, columns = image.shape
    tile = min(height, rows), min(width, columns)
    padded = np.pad(image, [(0, -rows % tile[0]), (0, -columns % tile[1])], "reflect")
    return adaptive(padded, *tile, levels, interpolate, border, "round")[:rows, :columns]


def pairs(image, down, right):
    return Counter(
        (int(level), int(image[y + down, x + right]))
        for (y, x), level in np.ndenumerate(image)
        if 0 <= y + down < image.shape[0] and 0 <= x + right < image.shape[1]
    )


def _running_shares(values):
    return [Fraction(total, sum(values)) for total in itertools.accumulate(values)]


def textbook(counts, weights):
    top = len(weights) - 1
    s, G = ([math.floor(top * c + HALF) for c in _running_shares(x)] for x in (counts, weights))
    return [min(range(top + 1), key=lambda q: abs(G[q] - level)) for level in s]


def group(counts, weights):
    c, G, table = _running_shares(counts), _running_shares(weights), []
    *used, last = [q for q, weight in enumerate(weights) if weight]
    for q in used:
        nearest = min(range(len(c)), key=lambda k: abs(c[k] - G[q]))
        table += [q] * (nearest + 1 - len(table))
    return table + [last] * (len(c) - len(table))
