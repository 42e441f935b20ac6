using Naed.Basics;
using Naed.Data;

namespace Naed.Dynamics;

/// <summary>Where a system's states lay in training, which is the prior of an initial state.</summary>
/// <param name="Mean">Of each state.</param>
/// <param name="Covariance">[states, states].</param>
/// <param name="Inputs">The mean of each input.</param>
/// <param name="Arguments">The least and the greatest z of each curve.</param>
/// <param name="Noise">The mean squared residual.</param>
/// <param name="Correlation">Of neighbouring residuals.</param>
internal sealed record StateSpread(
    double[] Mean, double[][] Covariance, double[] Inputs, double[][] Arguments, double Noise, double Correlation);

/// <summary>A fitted system with outputs at each node.</summary>
/// <param name="System">Its equations.</param>
/// <param name="Rest">The state from which it starts if nothing is known.</param>
internal sealed record OutputModel(StateSpace System, double[] Rest) : IScorer
{
    /// <summary>States are scaled to about 1, so one that is this large has diverged.</summary>
    public const double Limit = 1e6;

    /// <summary>Null in a model of format 2, like <see cref="Errors"/>.</summary>
    public StateSpread? Spread { get; init; }

    /// <summary>The standard error of each entry of the system's rows; 0 where it was not estimated.</summary>
    public double[][]? Errors { get; init; }

    /// <summary>The model time of the short predictions that it was fitted and judged on; null for a free run.</summary>
    public double? Horizon { get; init; }

    /// <summary>Whether a long free run leaves all bounds, where in chaos it only loses track.</summary>
    public bool Diverges { get; init; }

    /// <summary>
    /// Stands in for the controller of a system that diverges: a free run adds -Leak (h - mean) to the rates. In model time.
    /// </summary>
    public double Leak { get; init; }

    /// <summary>What a free run integrates.</summary>
    public StateSpace Running => Leak > 0 ? System.Leaking(Leak, Spread!.Mean) : System;

    /// <summary>Why there is a <see cref="Horizon"/>.</summary>
    public string WhyShort => Diverges
        ? "The system is unstable or integrating, so no free run follows it."
        : "Small errors of the system's state grow or add up, as in chaos, so no free run follows it for long.";

    public IReadOnlyList<SimulationCandidate> Candidates { get; init; } = [];

    /// <summary>The measured values that it was fitted to, if they were too few to trust it.</summary>
    public int? FewValues { get; init; }

    /// <summary>What its filter needs. Null in a model of format 2.</summary>
    public NoiseLevels? Noise { get; init; }

    public int Parameters => System.Rows.Sum(row => row.Count(value => value != 0));

    /// <summary>The columns of beta as they are printed: the constant, the states, the terms and the curves.</summary>
    public int[] Dictionary =>
        [.. Enumerable.Range(0, System.Columns).Where(j => j < System.FirstInput || j >= System.FirstTerm)];

    public IReadOnlyList<NamedArray> Arrays
    {
        get
        {
            var (m, n, p) = (System.States, System.Inputs, System.Outputs);
            NamedArray Part(string name, long[] shape, int first, int rows, IEnumerable<int> columns) =>
                new(name, shape, [.. System.Rows.Skip(first).Take(rows).SelectMany(row => columns.Select(j => (float)row[j]))]);
            NamedArray Row(string name, double[] row) => new(name, [row.Length], Array.ConvertAll(row, value => (float)value));
            IEnumerable<int> inputs = Enumerable.Range(System.FirstInput, n), curves = Enumerable.Range(0, System.Curves.Length);
            return
            [
                Part("beta", [1, m, Dictionary.Length], 0, m, Dictionary),
                Part("forcing", [1, m, n], 0, m, inputs),
                Part("readout", [p, 1, m], m, p, Enumerable.Range(1, m)),
                Part("bias", [p], m, p, [0]),
                Part("direct", [p, n], m, p, inputs),
                Row("rest", Rest),
                Row("units", System.Units.Variables),
                Row("input_shifts", System.Units.InputShifts),
                Row("delays", System.Delays),
                .. new[]
                {
                    Row("leak", Leak > 0 ? [Leak, .. Spread!.Mean] : []),
                    Row("term_sizes", [.. System.Terms.Select(term => term.Size)]),
                    Part("curve_readout", [p, System.Curves.Length], m, p, curves.Select(k => System.FirstCurve + k)),
                }.Concat(curves.SelectMany(k => new[]
                {
                    Row($"projection{k + 1}", System.Rows[System.ProjectionRow(k)]),
                    Row($"spline{k + 1}", System.Rows[System.ProjectionRow(k) + 1]),
                })).Where(array => array.Values.Length > 0),
            ];
        }
    }

    bool ILearned.HasEquations => true;

    int? ILearned.NonzeroBeta => System.Rows.Take(System.States).Sum(row => Dictionary.Count(j => row[j] != 0));

    public double[][] Scores(IReadOnlyList<Signal> signals, int threads)
    {
        double[][] scores = new double[signals.Count][];
        Workers.For(signals.Count, threads, s => scores[s] = Simulate(signals[s], Rest));
        return scores;
    }

    /// <summary>[nodes, outputs]; NaN from where it diverges.</summary>
    public double[] Simulate(Signal signal, double[] start)
    {
        var (run, count) = (new FreeRun(Running), System.Outputs);
        double[] outputs = new double[signal.Length * count];
        Array.Fill(outputs, double.NaN);
        run.Start(signal, 0, start);
        for (int t = 0; t < signal.Length && (t == 0 || run.Advance() < Limit); t++)
        {
            for (int k = 0; k < count; k++)
                outputs[(t * count) + k] = run.Output(k);
        }

        return outputs;
    }
}
