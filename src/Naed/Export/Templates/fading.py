# @wide.py@


class Blocks:
    def __init__(self, start):
        self.x, self.states, self.fades, self.wide = None, None, None, None

    def advance(self, span, parts, x):
        """The scores after one more sample."""
        if not span:
            self.states = [[0.0] * STATES for _ in BLOCKS]
            self.fades = [[0.0] * (len(weights[0]) - STATES) for _, weights in BLOCKS]
            for (coefficients, _), h, q in zip(BLOCKS, self.states, self.fades):
                settle(coefficients, forcing(coefficients, x), h, q)
            self.wide = WideBlocks(x)
        for part in range(parts):
            dt, x0, x1 = span / parts, between(self.x, x, part / parts), between(self.x, x, (part + 1) / parts)
            self.wide.advance(dt, x1)
            for (coefficients, _), h, q in zip(BLOCKS, self.states, self.fades):
                step(coefficients, dt, forcing(coefficients, x0) + forcing(coefficients, x1), h, q)
        self.x, scores = x, [b + dot(row, x) for b, row in zip(BIAS, DIRECT)]
        for (_, weights), h, fades in zip(BLOCKS, self.states, self.fades):
            scores = [score + dot(row, h + fades) for score, row in zip(scores, weights)]
        for block in self.wide.blocks:
            outputs = block.outputs()
            scores = [score + dot(row, outputs) for score, row in zip(scores, block.weights)]
        return scores
