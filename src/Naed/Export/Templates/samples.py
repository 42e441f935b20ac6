#!/usr/bin/env python3
"""A model of each sample, exported from Naed: dh/dt = beta Xi(h) + B x(t), read out as A outputs + D x + b.

As a program it reads CSV on standard input, with a header that names time, the channels and perhaps series:
    naed convert data.csv - | python3 this_file.py

As a module, with None or NaN to repeat a channel's last value:
    stream = Stream()
    answer = stream.push(time, values)

A simulation (NUMBERS is 1) starts at rest, or at the scaled state that Stream is given.
"""
import csv
import io
import sys
from math import asinh, ceil, cos, exp, isfinite, isnan, sin

# @MODEL@


# @common.py@


def settled(coefficients, x):
    """Where these inputs would leave a linear block in the end."""
    (a, b), (c, d), (u, v) = coefficients[0][:2], coefficients[1][:2], field(coefficients, [0.0, 0.0], x)
    return [(b * v - d * u) / (a * d - b * c), (c * u - a * v) / (a * d - b * c)]


def step(coefficients, h, dt, x0, x1):
    middle = between(x0, x1, 0.5)
    k1 = field(coefficients, h, x0)
    k2 = field(coefficients, along(h, dt / 2, k1), middle)
    k3 = field(coefficients, along(h, dt / 2, k2), middle)
    k4 = field(coefficients, along(h, dt, k3), x1)
    return along(h, dt / 6, [a + 2 * (b + c) + d for a, b, c, d in zip(k1, k2, k3, k4)])


class Stream:
    def __init__(self, start=REST):
        self.time, self.raw, self.x = None, [0.0] * len(INPUTS), None
        self.states, self.fades = [list(start) for _ in BLOCKS], None

    def push(self, time, values):
        """The probability of each of LABELS, or the value of each; None if the solution blew up."""
        if len(values) != len(CHANNELS) or not all(is_gap(v) or isfinite(v) for v in values):
            raise ValueError("a sample needs %d finite values" % len(CHANNELS))
        if not isfinite(time) or (self.time is not None and time <= self.time):
            raise ValueError("the times must be finite, and must increase")
        span = 0 if self.time is None else min(time - self.time, LONGEST_INTERVAL / TIME_SCALE)
        raw = [last if is_gap(v) else (v - centre) / scale for v, last, (centre, scale) in zip(values, self.raw, CHANNEL_SCALINGS)]
        for i in range(DERIVATIVES * len(CHANNELS)):
            raw.append((raw[i] - self.raw[i]) / (span * TIME_SCALE) if span else 0.0)
        x = [(v - centre) / scale for v, (centre, scale) in zip(raw, INPUT_SCALINGS)]
        x = [asinh(v) for v in x] if ASINH else x
        try:
            self.advance(span, x)
        except (OverflowError, ValueError):
            self.states = [[float("nan")] * STATES for _ in BLOCKS]
        self.time, self.raw, self.x = time, raw, x

        scores = [b + dot(row, x) for b, row in zip(BIAS, DIRECT)]
        for (_, weights), h, fades in zip(BLOCKS, self.states, self.fades):
            scores = [score + dot(row, h + sum(fades, [])) for score, row in zip(scores, weights)]
        return decode(scores) if all(map(isfinite, scores)) else None

    def advance(self, span, x):
        if not span:
            self.states = self.states if NUMBERS else [settled(coefficients, x) for coefficients, _ in BLOCKS]
            self.fades = [[averaged(h) for _ in FADES] for h in self.states]
            return
        parts = SUB_STEPS * max(1, ceil(span * TIME_SCALE / MAX_STEP - STEP_SLACK))
        dt = span / parts
        for part in range(parts):
            x0, x1 = between(self.x, x, part / parts), between(self.x, x, (part + 1) / parts)
            for g, (coefficients, _) in enumerate(BLOCKS):
                h = self.states[g] = step(coefficients, self.states[g], dt, x0, x1)
                self.fades[g] = [between(q, averaged(h), dt / (tau + dt)) for q, tau in zip(self.fades[g], FADES)]


def write(cells):
    sys.stdout.buffer.write((",".join(cells) + "\n").encode("utf-8"))
    sys.stdout.buffer.flush()


def main():
    reader = csv.reader(io.TextIOWrapper(sys.stdin.buffer, encoding="utf-8-sig", newline=""))
    header, names = [name.lower() for name in next(reader, [])], [name.lower() for name in CHANNELS]
    named = set(names) <= set(header)
    if "time" not in header or not (named or len(header) == header.index("time") + 1 + len(names)):
        raise ValueError("the header must name time and each channel, as 'naed convert FILE -' prints it")
    columns = [header.index(name) if named else header.index("time") + 1 + c for c, name in enumerate(names)]
    write(["series", "time"] + answer_header())
    name, stream = None, None
    for row in filter(None, reader):
        try:
            if len(row) != len(header):
                raise ValueError("the row has not as many cells as the header")
            own, time = row[header.index("series")] if "series" in header else "0", float(row[header.index("time")])
            name, stream = own, stream if own == name else Stream()
            answer = stream.push(time, [float(row[c]) if row[c].strip() else None for c in columns])
        except ValueError as error:
            raise ValueError("line %d: %s" % (reader.line_num, error)) from None
        write([cell(name), "%.15g" % time] + answer_cells(answer))


if __name__ == "__main__":
    try:
        main()
    except (ValueError, csv.Error) as failure:
        print("error: %s" % failure, file=sys.stderr)
        sys.exit(2)
