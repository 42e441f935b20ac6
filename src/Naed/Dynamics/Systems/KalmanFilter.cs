using System.Runtime.CompilerServices;
using Naed.Basics;
using Naed.Data;

namespace Naed.Dynamics;

/// <summary>Variances of a system's scaled variables.</summary>
/// <param name="Process">Q: what white noise adds to each state in a unit of model time.</param>
/// <param name="Measurement">R: of each output's sensor.</param>
internal sealed record NoiseLevels(double[] Process, double[] Measurement);

/// <summary>
/// The extended Kalman filter on a system's RK4 steps, with their exact derivatives. It begins where the states lay in training,
/// and again if it diverges. A step allocates nothing.
/// </summary>
internal sealed class KalmanFilter(StateSpace system, StateSpread prior, NoiseLevels noise)
{
    private readonly FreeRun run = new(system, []);
    private readonly int m = system.States;
    private readonly double[] row = new double[Gram.WidthFor(1 + system.States)], gain = new double[system.States];
    private readonly double[] moved = new double[system.States * system.States];

    public double[] Mean { get; } = new double[system.States];

    /// <summary>P, [states, states].</summary>
    public double[] Covariance { get; } = new double[system.States * system.States];

    public NoiseLevels Noise { get; set; } = noise;

    /// <summary>Of the last correction: the outputs that were measured, and the sums of e^2 / S and of log S over them.</summary>
    public (int Count, double Squares, double Logs) Innovations { get; private set; }

    /// <summary>The root mean square of those innovations, each over its deviation; NaN if nothing was measured.</summary>
    public double Score => Math.Sqrt(Innovations.Squares / Innovations.Count);

    public void Reset()
    {
        prior.Mean.CopyTo(Mean, 0);
        for (int i = 0; i < m; i++)
            prior.Covariance[i].CopyTo(Covariance, i * m);
    }

    public void Set(ReadOnlySpan<double> mean, ReadOnlySpan<double> covariance)
    {
        mean.CopyTo(Mean);
        covariance.CopyTo(Covariance);
    }

    /// <summary>From the node before to this one: P = F (P + Q dt / 2) F' + Q dt / 2, with F the step's derivative.</summary>
    /// <returns>False if it had to begin again.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Predict(Signal signal, int node)
    {
        run.Start(signal, node - 1, Mean);
        double size = run.Advance(), half = signal.Steps[node] / 2.0, trace = 0;
        double[] p = Covariance;
        run.State.CopyTo(Mean);
        for (int i = 0; i < m; i++)
            p[i * (m + 1)] += half * Noise.Process[i];
        for (int i = 0; i < m; i++)
        {
            for (int j = 0; j < m; j++)
                moved[(i * m) + j] = Dot(Transition(i), p.AsSpan(j * m, m));
        }

        for (int i = 0; i < m; i++)
        {
            for (int j = 0; j <= i; j++)
                p[(i * m) + j] = p[(j * m) + i] = Dot(moved.AsSpan(i * m, m), Transition(j));
            trace += p[i * (m + 1)] += half * Noise.Process[i];
        }

        if (size < OutputModel.Limit && trace < OutputModel.Limit * OutputModel.Limit)
            return true;
        Reset();
        return false;
    }

    /// <summary>A row of the last step's F.</summary>
    public ReadOnlySpan<double> Transition(int state) => run.Slopes!.OfState(state);

    /// <summary>Takes the outputs at a node one after another, which needs no inverse. NaN is a gap.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Correct(Signal signal, int node, ReadOnlySpan<double> measured)
    {
        Innovations = default;
        run.Start(signal, node, Mean);
        for (int k = 0; k < measured.Length; k++)
        {
            if (double.IsNaN(measured[k]))
                continue;
            double variance = Variance(k) + Noise.Measurement[k], error = measured[k] - run.Output(k);
            if (!double.IsFinite(variance + error))
                continue;
            for (int i = 0; i < m; i++)
                error -= row[1 + i] * (Mean[i] - run.State[i]);
            for (int i = 0; i < m; i++)
            {
                Mean[i] += gain[i] * error / variance;
                for (int j = 0; j < m; j++)
                    Covariance[(i * m) + j] -= gain[i] * gain[j] / variance;
            }

            Innovations = (Innovations.Count + 1, Innovations.Squares + (error * error / variance),
                Innovations.Logs + Math.Log(variance));
        }
    }

    /// <summary>The outputs, their deviations without the sensor's noise, and the states; in the data's units.</summary>
    public void Describe(Signal signal, int node, Span<double> outputs, Span<double> deviations, Span<double> states)
    {
        run.Start(signal, node, Mean);
        for (int k = 0; k < outputs.Length; k++)
        {
            var (centre, scale) = system.Units.Outputs[k];
            (outputs[k], deviations[k]) = (centre + (scale * run.Output(k)), scale * Math.Sqrt(Variance(k)));
        }

        for (int i = 0; i < m; i++)
            states[i] = Mean[i] * system.Units.States[i];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double sum = 0;
        for (int i = 0; i < a.Length; i++)
            sum += a[i] * b[i];
        return sum;
    }

    // c P c', with c the output's derivatives, which are left in the row; and P c' in the gain.
    private double Variance(int output)
    {
        run.Slopes!.OfOutput(output, row);
        for (int i = 0; i < m; i++)
            gain[i] = Dot(Covariance.AsSpan(i * m, m), row.AsSpan(1, m));
        return Math.Max(0, Dot(gain, row.AsSpan(1, m)));
    }
}
