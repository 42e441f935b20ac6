# @wide.py@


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


class Blocks:
    def __init__(self, start):
        self.x, self.states, self.fades, self.wide = None, None, None, None

    def advance(self, span, parts, x):
        """The scores after one more sample."""
        if not span:
            self.states = [settled(coefficients, x) for coefficients, _ in BLOCKS]
            self.fades = [[averaged(h) for _ in FADES] for h in self.states]
            self.wide = WideBlocks(x)
        for part in range(parts):
            dt, x0, x1 = span / parts, between(self.x, x, part / parts), between(self.x, x, (part + 1) / parts)
            self.wide.advance(dt, x1)
            for g, (coefficients, _) in enumerate(BLOCKS):
                h = self.states[g] = step(coefficients, self.states[g], dt, x0, x1)
                self.fades[g] = [between(q, averaged(h), dt / (tau + dt)) for q, tau in zip(self.fades[g], FADES)]
        self.x, scores = x, [b + dot(row, x) for b, row in zip(BIAS, DIRECT)]
        for (_, weights), h, fades in zip(BLOCKS, self.states, self.fades):
            scores = [score + dot(row, h + sum(fades, [])) for score, row in zip(scores, weights)]
        for block in self.wide.blocks:
            outputs = block.outputs()
            scores = [score + dot(row, outputs) for score, row in zip(scores, block.weights)]
        return scores
