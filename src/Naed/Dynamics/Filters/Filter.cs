using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;

namespace Naed.Dynamics;

/// <summary>
/// A linear block of eight states that holds the recent past of a mix of the inputs: the Legendre delay system of Voelker, Kajic
/// and Eliasmith (2019). Its outputs are the time averages of ramp(c . h - level), where ramp cuts its argument to [-1, 1]; and
/// then its least distance from each of some stored states, its shapelets.
/// </summary>
/// <param name="Number">Its name among all blocks of its model.</param>
/// <param name="Window">theta: how much of the past it holds, in model time.</param>
/// <param name="Stride">The outputs are taken over every so many points of the grid, from the first.</param>
/// <param name="Mix">[inputs]: u = Mix . x.</param>
/// <param name="Projections">[projections, states]: each c.</param>
/// <param name="Levels">[projections, levels].</param>
/// <param name="A">[scores, outputs]: its part of the read-out.</param>
internal sealed record Filter(int Number, float Window, int Stride, float[] Mix, float[] Projections, float[] Levels, float[] A)
{
    public const int States = 8, MostLevels = 3, LongestStride = 16, MostProjections = 256;

    /// <summary>Added to the size that a shape is divided by, so that faint noise has none.</summary>
    public const double ShapeFloor = 0.1;

    /// <summary>A distance is sqrt(|v - s|^2 + Blur^2), which has a slope everywhere and does not magnify rounding.</summary>
    public const double Blur = 0.1;

    public static BlockForm Form { get; } = new(States, [.. Enumerable.Range(0, States).Select(Term.Linear)]);

    /// <summary>[shapelets, states].</summary>
    public float[] Shapelets { get; init; } = [];

    /// <summary>
    /// Whether shapelets are compared with its shape, v = (0, h2..h8) / (|h2..h8| + floor), and not with v = h.
    /// </summary>
    public bool Normalises { get; init; }

    /// <summary>
    /// tau, in model time: the past counts for exp(-age / tau) in its outputs, and it starts settled, at h1 = u. If null, all of
    /// the past counts alike, and it starts at 0.
    /// </summary>
    public float? Fade { get; init; }

    public int ProjectionCount => Projections.Length / States;

    /// <summary>Of each projection.</summary>
    public int LevelCount => Levels.Length / Math.Max(1, ProjectionCount);

    public int ShapeletCount => Shapelets.Length / States;

    public int OutputCount => Levels.Length + ShapeletCount;

    /// <summary>The numbers that it stores and uses. Its equations follow from its window and its mix.</summary>
    public int Parameters => ParametersOfEquations + Projections.Concat(Shapelets).Concat(A).Count(value => value != 0)
        + Enumerable.Range(0, Levels.Length).Count(IsRead);

    public int ParametersOfEquations => 1 + Mix.Count(weight => weight != 0);

    /// <summary>With z1, z2, ... for the projections, and d1, d2, ... for the distances.</summary>
    public IEnumerable<string> OutputNames =>
    [
        .. Levels.Select((level, f) => (Fade is null ? "mean" : "fade") +
            FormattableString.Invariant($"(ramp(z{(f / LevelCount) + 1}{(level < 0 ? '+' : '-')}{Math.Abs(level):R}))")),
        .. Enumerable.Range(1, ShapeletCount).Select(j => $"{(Fade is null ? "min" : "fademin")}(d{j})"),
    ];

    /// <summary>Whether any score gives this output a weight.</summary>
    public bool IsRead(int output) => Enumerable.Range(0, A.Length / OutputCount).Any(k => A[(k * OutputCount) + output] != 0);

    /// <summary>The share of the past that is left after one more read.</summary>
    public float Keep(double step) => Fade is { } tau
        ? Math.Min(MathF.BitDecrement(1), (float)Math.Exp(-Stride * step / tau))
        : 1;

    /// <summary>What shapelets are compared with.</summary>
    public double[] View(double[] h) => Normalises && Math.Sqrt(h.Skip(1).Sum(value => value * value)) + ShapeFloor is var size
        ? [0, .. h.Skip(1).Select(value => value / size)]
        : h;

    /// <summary>
    /// The input that a state holds, so many windows ago: the sum of r_i h_i P_i(1 - 2 age), with Legendre's P.
    /// </summary>
    public static double Recall(IReadOnlyList<double> h, double age)
    {
        double z = 1 - (2 * age), sum = 0, before = 0, p = 1;
        for (int i = 0; i < States; i++)
            (sum, before, p) = (sum + (R(i) * h[i] * p), p, ((((2 * i) + 1) * z * p) - (i * before)) / (i + 1));
        return sum;
    }

    /// <summary>The most that an output changes for each unit of h.</summary>
    public double Steepness(int output) => output < Levels.Length
        ? TensorPrimitives.Norm(Projections.AsSpan(output / LevelCount * States, States))
        : Normalises ? 1 / ShapeFloor : 1;

    /// <summary>Each ramp and each distance at one state.</summary>
    public double[] OutputsAt(double[] h)
    {
        double[] z = [.. Projections.Chunk(States).Select(c => c.Zip(h, (a, b) => a * b).Sum())], v = View(h);
        return
        [
            .. Levels.Select((level, f) => Math.Clamp(z[f / LevelCount] - level, -1, 1)),
            .. Shapelets.Chunk(States).Select(s => Math.Sqrt(s.Zip(v, (a, b) => (a - b) * (a - b)).Sum() + (Blur * Blur))),
        ];
    }

    /// <summary>With only these outputs, ramps first and else in their order. Each ramp gets a projection of its own.</summary>
    public Filter Only(IEnumerable<int> outputs)
    {
        int[] kept = [.. outputs.OrderBy(f => f >= Levels.Length)], ramps = [.. kept.Where(f => f < Levels.Length)];
        return this with
        {
            Projections = [.. ramps.SelectMany(f => Projections.Skip(f / LevelCount * States).Take(States))],
            Levels = Array.ConvertAll(ramps, f => Levels[f]),
            Shapelets = [.. kept[ramps.Length..].SelectMany(f => Shapelets.Skip((f - Levels.Length) * States).Take(States))],
            A = [.. A.Chunk(OutputCount).SelectMany(row => kept.Select(f => row[f]))],
        };
    }

    /// <summary>Its equations as those of any block.</summary>
    public Block AsBlock()
    {
        var (m, b) = System();
        float[] forcing = [.. b.SelectMany(gain => Mix.Select(weight => (float)(gain * weight)))];
        return new(Number, 1 / Window, [.. m.ToRowMajorArray().Select(entry => (float)entry)], forcing, A);
    }

    /// <summary>For u linear over a step, exactly: h(t + step) = Advance h(t) + Before u(t) + After u(t + step).</summary>
    public (Matrix<double> Advance, Vector<double> Before, Vector<double> After) ExactStep(double step)
    {
        // In s = t / step, (h, u, du/ds) follows one linear system.
        var (m, b) = System();
        var joint = Matrix<double>.Build.Dense(States + 2, States + 2);
        joint.SetSubMatrix(0, 0, step * m);
        joint.SetColumn(States, 0, States, step * b);
        joint[States, States + 1] = 1;
        var flow = MatrixExponential.Of(joint);
        Vector<double> ofValue = flow.Column(States, 0, States), ofSlope = flow.Column(States + 1, 0, States);
        return (flow.SubMatrix(0, States, 0, States), ofValue - ofSlope, ofSlope);
    }

    /// <summary>The rows of [Advance Before After].</summary>
    public double[][] StepRows(double step)
    {
        var (advance, before, after) = ExactStep(step);
        return advance.Append(before.ToColumnMatrix()).Append(after.ToColumnMatrix()).ToRowArrays();
    }

    private static double R(int i) => Math.Sqrt((2 * i) + 1);

    // theta dh_i/dt = -sum_j r_i r_j s_ij h_j + r_i u, with r_i = sqrt(2i + 1), and s_ij = 1 if i >= j, else (-1)^(i - j).
    private (Matrix<double> M, Vector<double> B) System()
    {
        var m = Matrix<double>.Build.Dense(States, States, (i, j) =>
            -R(i) * R(j) * (i >= j || (j - i) % 2 == 0 ? 1 : -1) / Window);
        return (m, Vector<double>.Build.Dense(States, i => R(i) / Window));
    }
}
