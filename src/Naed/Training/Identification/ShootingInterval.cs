using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;
using Naed.Data;
using Naed.Dynamics;

namespace Naed.Training;

/// <summary>A stretch of a recording that is simulated from an initial state of its own.</summary>
/// <param name="Signal">The whole recording.</param>
/// <param name="Targets">[nodes, outputs] of the whole recording, with NaN for a gap.</param>
/// <param name="From">Its first node.</param>
/// <param name="To">The node after its last.</param>
internal sealed record ShootingInterval(Signal Signal, float[] Targets, int From, int To)
{
    /// <summary>A state this large has left the data for good.</summary>
    public const double Divergence = 50;

    // Each sample after that counts as an error of 10.
    private const double DivergedError = 100;

    private int Outputs => Targets.Length / Signal.Length;

    public int Known => Targets.AsSpan((From * Outputs)..(To * Outputs)) is var own ? own.Length - own.Count(float.NaN) : 0;

    /// <summary>From its first output to its last.</summary>
    public ShootingInterval Trimmed()
    {
        var own = Targets.AsSpan((From * Outputs)..(To * Outputs));
        return this with
        {
            From = From + (own.IndexOfAnyExcept(float.NaN) / Outputs),
            To = From + (own.LastIndexOfAnyExcept(float.NaN) / Outputs) + 1,
        };
    }

    /// <summary>The errors of a free run and, if the run takes derivatives, their normal equations.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public RunErrors Simulate(FreeRun run, double[] start)
    {
        int width = run.Width, outputs = Outputs, rows = run.Unknowns + 1;
        double[] products = new double[rows * width], one = new double[width], before = new double[outputs];
        double lagged = 0, lost = 0;
        run.Start(start);
        for (int t = From; t < To; t++)
        {
            if (t > From && !(run.StepTo(Signal, t) < Divergence))
            {
                lost = DivergedError * (this with { From = t }).Known;
                break;
            }

            for (int k = 0; k < outputs; k++)
            {
                if (float.IsNaN(Targets[(t * outputs) + k]))
                    continue;
                run.Output(k, Signal, t, one);
                one[0] -= Targets[(t * outputs) + k];
                (lagged, before[k]) = (lagged + (one[0] * before[k]), one[0]);
                for (int i = 0; i < rows; i++)
                    FreeRun.AddScaled(products.AsSpan(i * width, width), one[i], one);
            }
        }

        var normal = Matrix<double>.Build.Dense(rows, rows, (i, j) => products[(i * width) + j]);
        return new(products[0] + lost, lagged, normal, run.Unknowns > 0 ? run.Amplification : 0);
    }

    /// <summary>The initial state that fits best, by Gauss-Newton on ever more of the stretch.</summary>
    /// <remarks>
    /// It is drawn to the first outputs, as strongly as the fit is poor, since a short stretch may hide a state.
    /// </remarks>
    public double[] FindStart(SystemShape shape, double[] theta, int period)
    {
        double FirstOutput(int k) =>
            Enumerable.Range(From, To - From).Select(t => Targets[(t * Outputs) + k]).FirstOrDefault(float.IsFinite);
        var guess = Vector<double>.Build.Dense(shape.States, i => i < Outputs ? FirstOutput(i) : 0);
        var (run, start, m) = (new FreeRun(shape, theta, []), guess, shape.States);
        for (long nodes = Math.Max(4, period / 8), done = 0; done < To - From; done = nodes, nodes *= 3)
        {
            var part = this with { To = (int)Math.Min(To, From + nodes) };
            var errors = part.Simulate(run, [.. start]);
            for (double damping = 1e-6, tries = 0; tries < 12; tries++)
            {
                double pull = (0.1 * errors.Sum) + 1e-12;
                var curvature = errors.Normal.SubMatrix(1, m, 1, m) + Matrix<double>.Build.DenseIdentity(m).Multiply(pull);
                curvature.SetDiagonal(curvature.Diagonal() * (1 + damping));
                var next = start - curvature.Solve(errors.Normal.Column(0, 1, m) + (pull * (start - guess)));
                var tried = part.Simulate(run, [.. next]);
                double gain =
                    errors.Sum
                    - tried.Sum
                    + (pull * (Math.Pow((start - guess).L2Norm(), 2) - Math.Pow((next - guess).L2Norm(), 2)));
                (start, errors, damping) = gain > 0 ? (next, tried, damping / 10) : (start, errors, Math.Max(0.1, 10 * damping));
                if (Math.Abs(gain) < 1e-3 * errors.Sum)
                    break;
            }
        }

        return [.. start];
    }
}

/// <summary>How a free run errs.</summary>
/// <param name="Sum">Of the squared errors.</param>
/// <param name="Lagged">Of the products of neighbouring errors.</param>
/// <param name="Normal">[e J]^T [e J], where J are the errors' derivatives by the initial state and the coefficients.</param>
/// <param name="Amplification">Of a change of the initial state, by the end.</param>
internal sealed record RunErrors(double Sum, double Lagged, Matrix<double> Normal, double Amplification);
