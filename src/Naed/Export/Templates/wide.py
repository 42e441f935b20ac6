class WideBlock:
    """One of WIDE_BLOCKS along an even grid, by exact steps. One that fades starts settled, and any other at 0."""

    def __init__(self, block):
        _, self.weights, self.step, self.mix, self.stride, self.keep = block[:6]
        self.projections, self.levels, self.shapelets, self.normalises = block[6:]
        self.h, self.u, self.points, self.reads = None, 0.0, 0, 0.0
        self.sums, self.least = [0.0] * sum(map(len, self.levels)), [0.0] * len(self.shapelets)

    def ramps(self):
        values = [dot(c, self.h) for c in self.projections]
        return [ramp(z, level) for z, own in zip(values, self.levels) for level in own]

    def take(self, x):
        u = dot(self.mix, x)
        if self.points:
            self.h = [dot(row, self.h + [self.u, u]) for row in self.step]
        else:
            self.h = [u if self.keep < 1 else 0.0] + [0.0] * (len(self.step) - 1)
        if self.points % self.stride == 0:
            scale = shape_scale(dot(self.h[1:], self.h[1:]))
            v = [0.0] + [scale * value for value in self.h[1:]] if self.normalises else self.h
            self.sums, self.reads = along(self.ramps(), self.keep, self.sums), self.keep * self.reads + 1
            # Of |v - s|^2 - |s|^2, which is 0 at h = 0.
            self.least = [nearer(least, self.keep, dot(v, v) - 2 * dot(s, v)) for least, s in zip(self.least, self.shapelets)]
        self.u, self.points = u, self.points + 1

    def outputs(self):
        distances = [distance(least + dot(s, s)) for least, s in zip(self.least, self.shapelets)]
        return [total / self.reads for total in self.sums] + distances


class WideBlocks:
    """All of them, which see x at 0, GRID_STEP, 2 GRID_STEP, ... in model time."""

    def __init__(self, first):
        self.blocks, self.x, self.ahead = [WideBlock(block) for block in WIDE_BLOCKS], first, 1.0
        for block in self.blocks:
            block.take(first)

    def advance(self, dt, x):
        length = dt * TIME_SCALE / GRID_STEP
        while self.blocks and self.ahead <= length + GRID_SNAP:
            self.ahead = length if self.ahead > length - GRID_SNAP else self.ahead
            point = between(self.x, x, self.ahead / length)
            for block in self.blocks:
                block.take(point)
            self.ahead += 1
        self.x, self.ahead = x, self.ahead - length
