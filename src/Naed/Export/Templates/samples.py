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
from math import asinh, ceil, cos, exp, isfinite, isnan, log, pow, sin, sqrt, tanh

# @MODEL@


# @common.py@


#if NUMBERS
# @system.py@
#else
# @fading.py@
#endif


class Stream:
    def __init__(self, start=REST):
        self.time, self.raw, self.blocks = None, [0.0] * len(INPUTS), Blocks(start)

    @property
    def states(self):
        return self.blocks.states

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
        parts = SUB_STEPS * max(1, ceil(span * TIME_SCALE / MAX_STEP - STEP_SLACK)) if span else 0
        self.time, self.raw = time, raw
        try:
            scores = self.blocks.advance(span, parts, x)
        except (ArithmeticError, ValueError):
            return None
        return decode(scores) if all(map(isfinite, scores)) else None


# @samples-main.py@
