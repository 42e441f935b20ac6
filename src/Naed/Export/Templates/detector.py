#!/usr/bin/env python3
"""A detector of anomalies, exported from Naed.

As a program it reads CSV on standard input, with a header that names time, the channels and perhaps series:
    naed convert data.csv - | python3 this_file.py

As a module, with None or NaN for a gap:
    stream = Stream()
    is_alarm = stream.push(time, values) > THRESHOLD

Block b holds a channel's last 8 << b samples. A probe reads a distance from stored states or the error of a fit, and its
indicators are fading averages of that, each (gain, median, spread, onset, weight, pooled).
"""
import csv
import io
import sys
from collections import namedtuple
from math import dist, hypot, inf, isfinite, isnan, log, sqrt

Probe = namedtuple("Probe", "measure channel block stride floor partners indicators numbers")

# @MODEL@


# @cells.py@


class Channel:
    def __init__(self, settings):
        self.centre, self.scale, self.interval, self.bridged = settings
        self.h, self.waits = [[0.0] * 8 for _ in STEPS], [0] * len(STEPS)
        self.elapsed, self.raw, self.value, self.count, self.repeats = inf, None, 0.0, 0, 0

    def take(self, span, raw):
        """A gap is crossed along a straight line. After an unusually long one, a block starts again and waits until it is full."""
        self.elapsed, self.fresh = self.elapsed + span, not is_gap(raw)
        if not self.fresh:
            return
        missing = int(min(self.elapsed / self.interval - 0.49, 1e6))
        x = max(-LIMIT, min(LIMIT, (raw - self.centre) / self.scale))
        self.change = (x - self.value) / (missing + 1)
        for b, rows in enumerate(STEPS):
            if missing > self.bridged and missing >= 1 << b:
                self.h[b], self.waits[b] = [x] + [0.0] * 7, 8 << b
                continue
            for left in range(missing, -1, -1):
                ends = [x - (left + 1) * self.change, x - left * self.change]
                if b == 0:
                    self.before = [self.h[0][0] - ends[0]] + self.h[0][1:]
                self.h[b], self.waits[b] = [dot(row, self.h[b] + ends) for row in rows], max(0, self.waits[b] - 1)
        self.repeats = min(self.repeats + 1, 1000000) if raw == self.raw else 0
        self.elapsed, self.raw, self.value, self.count = 0, raw, x, self.count + 1

    def is_full(self, block):
        return self.waits[block] == 0 and self.elapsed < (self.bridged + 1.49) * self.interval


def read(probe, own, partners):
    if probe.measure == "repeats":
        return log(1 + own.repeats)
    if probe.measure == "innovation":
        return abs(own.change - dot(probe.numbers, own.before))
    if probe.measure == "relation":
        terms = [term for p in partners for term in [p.value, p.value**2] + p.h[1] + p.h[probe.block]]
        return abs(own.value - dot(probe.numbers, [1] + terms))
    mean, *wave = own.h[probe.block]
    size = hypot(*wave) + probe.floor if probe.measure == "shape" else 1
    view = [mean] + [0] * 6 if probe.measure == "level" else [v / size for v in wave]
    return min(dist(view, code) for code in probe.numbers)


class Stream:
    def __init__(self):
        self.time, self.channels, self.averages = None, [Channel(own) for own in SETTINGS], [None] * len(PROBES)

    def push(self, time, values):
        """The score of a sample."""
        if len(values) != len(CHANNELS) or not all(is_gap(v) or isfinite(v) for v in values):
            raise ValueError("a sample needs %d finite values" % len(CHANNELS))
        if not isfinite(time) or (self.time is not None and time <= self.time):
            raise ValueError("the times must be finite, and must increase")
        for channel, value in zip(self.channels, values):
            channel.take(0 if self.time is None else time - self.time, value)
        self.time, squares, pools = time, 0, [0] * len(CHANNELS)
        for i, probe in enumerate(PROBES):
            self.averages[i] = self.advance(probe, self.averages[i])
            for average, (_, median, spread, onset, weight, pooled) in zip(self.averages[i] or [], probe.indicators):
                strength = weight * KNEE * log(1 + max(0, (average - median) / spread - onset) / KNEE)
                pools[probe.channel] += strength if pooled else 0
                squares += 0 if pooled else strength**2
        return sqrt(squares + dot(pools, pools))

    def advance(self, probe, averages):
        """None while the probe cannot be read."""
        own, partners = self.channels[probe.channel], [self.channels[c] for c in probe.partners]
        if not own.is_full(0 if partners else probe.block) or not all(p.is_full(1) and p.is_full(probe.block) for p in partners):
            return None
        if not own.fresh or own.count % probe.stride or any(p.elapsed >= 0.74 * p.interval for p in partners):
            return averages
        reading = read(probe, own, partners)
        return [last + gain * (reading - last) for last, (gain, *_) in zip(averages or [0] * len(probe.indicators), probe.indicators)]


def answer_header():
    return ["score", "alarm"]


def answer_cells(score):
    return ["%.8g" % score, "%d" % (score > THRESHOLD)]


# @samples-main.py@
