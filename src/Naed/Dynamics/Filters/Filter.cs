using MathNet.Numerics.LinearAlgebra;

namespace Naed.Dynamics;

/// <summary>
/// A linear block of eight states that holds the recent past of a mix of the inputs: the Legendre delay system of Voelker, Kajic
/// and Eliasmith (2019). Its outputs are the time averages of ramp(c . h - level), where ramp cuts its argument to [-1, 1].
/// </summary>
/// <param name="Number">Its name among all blocks of its model.</param>
/// <param name="Window">theta: how much of the past it holds, in model time.</param>
/// <param name="Stride">The averages are taken over every so many points of the grid, from the first.</param>
/// <param name="Mix">[inputs]: u = Mix . x.</param>
/// <param name="Projections">[projections, states]: each c.</param>
/// <param name="Levels">[projections, levels].</param>
/// <param name="A">[scores, projections, levels]: its part of the read-out.</param>
internal sealed record Filter(int Number, float Window, int Stride, float[] Mix, float[] Projections, float[] Levels, float[] A)
{
    public const int States = 8, LevelCount = 3, LongestStride = 16, MostProjections = 64;

    public static BlockForm Form { get; } = new(States, [.. Enumerable.Range(0, States).Select(Term.Linear)]);

    public int ProjectionCount => Projections.Length / States;

    /// <summary>The coefficients of its equations and outputs, as they are printed.</summary>
    public int Parameters =>
        ParametersOfEquations
        + Projections.Concat(A).Count(value => value != 0)
        + Enumerable.Range(0, Levels.Length).Count(IsRead);

    public int ParametersOfEquations => States * (States + Mix.Count(weight => weight != 0));

    /// <summary>With z1, z2, ... for the projections.</summary>
    public IEnumerable<string> OutputNames => Levels.Select((level, f) =>
        FormattableString.Invariant($"mean(ramp(z{(f / LevelCount) + 1}{(level < 0 ? '+' : '-')}{Math.Abs(level):R}))"));

    /// <summary>Whether any score gives this output a weight.</summary>
    public bool IsRead(int output) =>
        Enumerable.Range(0, A.Length / Levels.Length).Any(k => A[(k * Levels.Length) + output] != 0);

    /// <summary>Each ramp at one state.</summary>
    public double[] OutputsAt(double[] h)
    {
        double[] ramps = new double[Levels.Length];
        for (int f = 0; f < ramps.Length; f++)
        {
            for (int i = 0; i < States; i++)
                ramps[f] += Projections[(f / LevelCount * States) + i] * h[i];
            ramps[f] = Math.Clamp(ramps[f] - Levels[f], -1, 1);
        }

        return ramps;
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

    // theta dh_i/dt = -sum_j r_i r_j s_ij h_j + r_i u, with r_i = sqrt(2i + 1), and s_ij = 1 if i >= j, else (-1)^(i - j).
    private (Matrix<double> M, Vector<double> B) System()
    {
        static double R(int i) => Math.Sqrt((2 * i) + 1);
        var m = Matrix<double>.Build.Dense(States, States, (i, j) =>
            -R(i) * R(j) * (i >= j || (j - i) % 2 == 0 ? 1 : -1) / Window);
        return (m, Vector<double>.Build.Dense(States, i => R(i) / Window));
    }
}
