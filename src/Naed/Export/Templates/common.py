# @cells.py@


def softsign(z):
    return z / (1 + abs(z))


def along(y, by, k):
    return [p + by * q for p, q in zip(y, k)]


def between(a, b, share):
    return [p + share * (q - p) for p, q in zip(a, b)]


def field(coefficients, h, x):
    """dh/dt of one block."""
    values = terms(h) + x
    return [dot(row, values) for row in coefficients]


def forcing(coefficients, x):
    """B x of one block."""
    return [dot(row[-len(x):], x) for row in coefficients]


def decode(scores):
    if NUMBERS:
        return [centre + scale * score for score, (centre, scale) in zip(scores, OUTPUT_SCALINGS)]
    odds = [exp(score - max(scores)) for score in scores]
    return [v / sum(odds) for v in odds]


def answer_header():
    return ([] if NUMBERS else ["label"]) + LABEL_CELLS


def answer_cells(answer):
    if NUMBERS:
        return ["%.12g" % v for v in answer] if answer else [""] * len(LABELS)
    label = LABEL_CELLS[answer.index(max(answer))] if answer else ""
    return [label] + ["%.8g" % round(v, 8) for v in answer or [1 / len(LABELS)] * len(LABELS)]
