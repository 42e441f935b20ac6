"""Writes the small generated recordings that the manual's pages use. Run it in this folder."""
import os
import random
from math import pi, sin

random.seed(0)


def noise(size):
    return random.gauss(0, size)


def write(path, header, rows):
    os.makedirs(os.path.dirname(path) or ".", exist_ok=True)
    with open(path, "w") as file:
        for row in [header.split(","), *rows]:
            print(",".join("%g" % round(v, 3) if isinstance(v, float) else str(v) for v in row), file=file)


def waves(count):
    for series in range(count):
        label, periods = [("slow", 1), ("fast", 3)][series % 2]
        phase = noise(0.5)
        yield from ([series, label, t, sin(2 * pi * periods * t / 16 + phase) + noise(0.2)] for t in range(16))


def gait(kind, samples, pace=1.0, rate=50):
    size, hertz = {"rest": (0, 1), "walk": (0.5, 1.8), "run": (1.2, 2.8)}[kind]
    angles = [2 * pi * hertz * pace * t / rate for t in range(samples)]
    return [[size * sin(a) + noise(0.1), 1 + size * sin(2 * a) / 2 + noise(0.1)] for a in angles]


def circuit():
    """y'' = -y - 0.3 y' - 0.5 y^3 + u, by small symplectic steps."""
    tones = [(random.uniform(0.2, 2.2), random.uniform(0, 2 * pi)) for _ in range(12)]
    force = lambda t: 0.3 * sum(sin(w * t + phase) for w, phase in tones)
    y, v, dt = 0.0, 0.0, 0.0001
    for step in range(600 * 1000):
        if step % 1000 == 0:
            yield [step * dt, force(step * dt), y + noise(0.01)]
        v += dt * (-y - 0.3 * v - 0.5 * y ** 3 + force(step * dt))
        y += dt * v


def pump(samples):
    valve = 0.0
    for t in range(samples):
        valve = 0.9 * valve + noise(0.4)
        yield [sin(2 * pi * t / 25) + noise(0.05), valve, 2 * valve + noise(0.1), noise(0.3)]


def cuts():
    for cut in range(60):
        wear, phase = random.uniform(0, 0.5), random.uniform(0, 2 * pi)
        yield from ([cut, t, sin(t / 3 + phase) + 2 * wear * sin(2 * t + phase) + noise(0.1), wear] for t in range(32))


write("train.csv", "series,label,time,x", waves(40))
write("test.csv", "series,label,time,x", waves(20))
for kind in ("walk", "run"):
    for person in (1, 2, 3):
        for trial in (1, 2):
            write(f"recordings/{kind}/person{person}_{trial}.csv", "ax,ay", gait(kind, 150, pace=0.8 + person / 10))
write("today.csv", "ax,ay", gait("run", 150))
write("circuit.csv", "time,u,y", circuit())
day = [row + [kind] for kind in ["rest", "walk", "run", "walk"] * 3 for row in gait(kind, 60, rate=20)]
write("activity.csv", "time,ax,ay,label", ([t / 20] + row for t, row in enumerate(day)))
write("wear.csv", "series,time,vibration,wear", cuts())
write("healthy.csv", "shaft,valve,flow,hum", pump(3000))
faulty = [row + ["ok"] for row in pump(1500)]
faulty[500][3:] = [5.0, "fault"]
for row in faulty[1100:1200]:
    row[0], row[4] = faulty[1100][0], "fault"
write("faulty.csv", "shaft,valve,flow,hum,label", faulty)
