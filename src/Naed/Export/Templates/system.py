def sign(z):
    return (z > 0) - (z < 0)


def sat(z):
    return max(-1.0, min(1.0, z))


def root(z):
    return sqrt(max(z, 0.0))


def spline(c, z):
    """The quadratic B-spline with even knots from -1 to 1, which goes on straight beyond them."""
    at = (z + 1) / 2 * (len(c) - 2)
    inside = max(0, min(len(c) - 2, at))
    first = min(int(inside), len(c) - 3)
    s = inside - first
    low, high = (1 - s) * ((1 - s) / 2 - (at - inside)), s * (s / 2 + (at - inside))
    return low * c[first] + (1 - low - high) * c[first + 1] + high * c[first + 2]


class Blocks:
    def __init__(self, start):
        # The latest inputs come first, each with the model time before it.
        self.states, self.past = [list(start)], []

    def input(self, c, ago):
        for (x, span), (before, _) in zip(self.past, self.past[1:]):
            if ago <= span:
                return x[c] + ago / span * (before[c] - x[c])
            ago -= span
        return self.past[-1][0][c]

    def sums(self, rows, h, ago):
        values = terms(h + [shift + self.input(c, ago + delay) for c, (shift, delay) in enumerate(zip(SHIFTS, DELAYS))])
        return [dot(row, values) for row in rows]

    def advance(self, span, parts, x):
        """The scaled outputs after one more sample."""
        self.past.insert(0, (x, span * TIME_SCALE))
        while len(self.past) > 2 and sum(own for _, own in self.past[1:-2]) >= max(DELAYS):
            self.past.pop()
        h, self.states[0] = self.states[0], [float("nan")] * STATES
        for left in range(parts, 0, -1):
            dt = span * TIME_SCALE / parts
            k1 = self.sums(ROWS[:STATES], h, left * dt)
            k2 = self.sums(ROWS[:STATES], along(h, dt / 2, k1), (left - 0.5) * dt)
            k3 = self.sums(ROWS[:STATES], along(h, dt / 2, k2), (left - 0.5) * dt)
            k4 = self.sums(ROWS[:STATES], along(h, dt, k3), (left - 1) * dt)
            h = along(h, dt / 6, [a + 2 * (b + c) + d for a, b, c, d in zip(k1, k2, k3, k4)])
        self.states[0] = h
        return self.sums(ROWS[STATES:], h, 0)
