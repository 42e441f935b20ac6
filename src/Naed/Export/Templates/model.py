#!/usr/bin/env python3
"""A model exported from Naed: dh/dt = beta Xi(h) + B x(t), with h(0) = 0.

As a program it reads long CSV (series, label, time, then the channels) on standard input:

    naed convert data.ts - | python3 this_file.py

As a module, with one row of channel values for each time, and None or NaN for a gap:

    probabilities(times, rows)

    f, span, y0 = ode(times, rows)
    y = scipy.integrate.solve_ivp(f, span, y0, rtol=1e-8, max_step=MAX_STEP / TIME_SCALE).y[:, -1]
    read_out(y, span[1] - span[0])

If NUMBERS is 1, the one "probability" is the predicted number.
"""
import csv
import io
import sys
from bisect import bisect_right
from itertools import accumulate
from math import asinh, ceil, cos, exp, isfinite, isnan, log, sin, sqrt

# @MODEL@


# @common.py@


def filled(times, values, when_empty):
    """Inner gaps are interpolated, and outer ones hold the nearest value."""
    known = [t for t, value in enumerate(values) if not is_gap(value)]
    if not known:
        return [when_empty] * len(values)
    result = []
    for t, time in enumerate(times):
        after = bisect_right(known, t)
        a, b = known[max(after - 1, 0)], known[min(after, len(known) - 1)]
        share = 0 if a == b else (time - times[a]) / (times[b] - times[a])
        result.append(values[a] + share * (values[b] - values[a]))
    return result


def inputs(times, rows):
    """The times without trailing gaps and with long pauses shortened, and x at each of them."""
    times, rows = list(times), [list(row) for row in rows]
    if len(times) != len(rows) or any(len(row) != len(CHANNELS) for row in rows):
        raise ValueError("each time needs a row with %d channels" % len(CHANNELS))
    while rows and all(map(is_gap, rows[-1])):
        del times[-1], rows[-1]
    if not rows or not all(b > a for a, b in zip(times, times[1:])):
        raise ValueError("a series needs at least one value, and strictly increasing times")
    if not all(map(isfinite, times)) or not all(is_gap(v) or isfinite(v) for row in rows for v in row):
        raise ValueError("a time or a value is infinite")

    columns = [[(v - centre) / scale for v in filled(times, column, centre)]
               for column, (centre, scale) in zip(zip(*rows), CHANNEL_SCALINGS)]
    intervals = [min(b - a, LONGEST_INTERVAL / TIME_SCALE) for a, b in zip(times, times[1:])]
    if LONGEST_INTERVAL / TIME_SCALE in intervals:
        times = list(accumulate([0.0] + intervals))
    constants = []
    if PER_SERIES:
        levels = [sum(column) / len(times) for column in columns]
        columns = [[v - level for v in column] for column, level in zip(columns, levels)]
        amplitude = max(sqrt(sum(dot(c, c) for c in columns) / (len(times) * len(columns))), AMPLITUDE_FLOOR)
        columns = [[v / amplitude for v in column] for column in columns]
        constants = levels + [log(amplitude)]
    for i in range(DERIVATIVES * len(CHANNELS)):
        slopes = [(columns[i][t] - columns[i][t - 1]) / ((times[t] - times[t - 1]) * TIME_SCALE) for t in range(1, len(times))]
        columns.append((slopes[:1] or [0.0]) + slopes)
    x = [[(v - centre) / scale for v, (centre, scale) in zip(list(row) + constants, INPUT_SCALINGS)] for row in zip(*columns)]
    if ASINH:
        x = [[asinh(v) for v in row] for row in x]
    # A single sample is held for one typical interval.
    return (times, x) if len(times) > 1 else ([0.0, STEP / TIME_SCALE], x * 2)


# @wide.py@


def solver_steps(times, x):
    """The length of each of Naed's own steps, and x at its end."""
    steps = []
    for t in range(1, len(times)):
        span = times[t] - times[t - 1]
        parts = SUB_STEPS * max(1, ceil(span * TIME_SCALE / MAX_STEP - STEP_SLACK))
        if len(steps) + parts > MOST_STEPS:
            raise ValueError("the series lasts too long; give its times in the unit of the training data")
        steps += [(span / parts, between(x[t - 1], x[t], part / parts)) for part in range(1, parts + 1)]
    return steps


def solve_wide(steps, first, duration):
    """The wide blocks' part of y."""
    wide = WideBlocks(first)
    for dt, x in steps:
        wide.advance(dt, x)
    return [v for block in wide.blocks for v in block.h + [output * duration for output in block.outputs()]]


def ode(times, rows):
    """f(t, y), the span of time and y at its start. For each block, y holds h and then the integrals of what it averages.

    A least distance is no integral, so the wide blocks are solved here, exactly, and their part of y stays as it starts.
    """
    times, x = inputs(times, rows)
    wide = solve_wide(solver_steps(times, x), x[0], times[-1] - times[0])

    def f(t, y):
        i = min(max(bisect_right(times, t), 1), len(times) - 1)
        now = between(x[i - 1], x[i], (t - times[i - 1]) / (times[i] - times[i - 1]))
        rates = []
        for coefficients, _ in BLOCKS:
            h = y[len(rates):len(rates) + STATES]
            rates += field(coefficients, h, now) + averaged(h)
        return rates + [0.0] * len(wide)

    return f, (times[0], times[-1]), [0.0] * sum(len(weights[0]) for _, weights in BLOCKS) + wide


def read_out(y, duration):
    """The probability of each of LABELS from the final y, or None if the solution blew up."""
    if not all(abs(v) < 3e38 for v in y):
        return None
    scores, at = BIAS, 0
    for g, (coefficients, weights, *_) in enumerate(BLOCKS + WIDE_BLOCKS):
        states = list(y[at:at + len(coefficients)])
        features = states if g < len(BLOCKS) else []
        first, at = at + len(states), at + len(states) + len(weights[0]) - len(features)
        features += [v / duration for v in y[first:at]]
        scores = [score + dot(row, features) for score, row in zip(scores, weights)]
    return decode(scores)


def solve(coefficients, steps, first):
    """One block's part of y, by Naed's own steps."""
    h, u = [0.0] * STATES, forcing(coefficients, first)
    integrals = [0.0] * len(averaged(h))
    for dt, x in steps:
        u = u[-STATES:] + forcing(coefficients, x)
        step(coefficients, dt, u, h, integrals)
    return h + integrals


def probabilities(times, rows):
    """The probability of each of LABELS, or None if the solution blew up."""
    times, x = inputs(times, rows)
    steps, duration = solver_steps(times, x), times[-1] - times[0]
    try:
        y = [v for coefficients, _ in BLOCKS for v in solve(coefficients, steps, x[0])]
        return read_out(y + solve_wide(steps, x[0], duration), duration)
    except (OverflowError, ValueError):
        return None


def main():
    reader = csv.reader(io.TextIOWrapper(sys.stdin.buffer, encoding="utf-8-sig", newline=""))
    header, names = [name.lower() for name in next(reader, [])], [name.lower() for name in CHANNELS]
    if header[:3] != ["series", "label", "time"]:
        raise ValueError("the header must begin with series,label,time, as 'naed convert FILE -' prints it")
    by_name = sorted(set(header[3:])) == sorted(names)
    columns = [header.index(name, 3) if by_name else 3 + c for c, name in enumerate(names)]
    series = {}
    for row in filter(None, reader):
        try:
            if len(row) != 3 + len(CHANNELS):
                raise ValueError("expected %d channels after series, label and time" % len(CHANNELS))
            series.setdefault(row[0], []).append((float(row[2]), [float(row[c]) if row[c].strip() else None for c in columns]))
        except ValueError as error:
            raise ValueError("line %d: %s" % (reader.line_num, error)) from None

    lines = [["series"] + answer_header()]
    for name, samples in series.items():
        p = probabilities(*zip(*sorted(samples, key=lambda sample: sample[0])))
        lines.append([cell(name)] + answer_cells(p))
    sys.stdout.buffer.write("".join(",".join(line) + "\n" for line in lines).encode("utf-8"))


if __name__ == "__main__":
    try:
        main()
    except (ValueError, csv.Error) as failure:
        print("error: %s" % failure, file=sys.stderr)
        sys.exit(2)
