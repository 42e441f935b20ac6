using Naed.Basics;
using Naed.Data;

namespace Naed.Dynamics;

/// <summary>One small system with outputs at each node, y = A h + D x + b.</summary>
internal sealed record OutputModel(Bank Bank) : IScorer
{
    /// <summary>States are scaled to about 1, so one that is this large has diverged.</summary>
    public const double Limit = 1e6;

    public SystemShape Shape { get; } = SystemShape.Of(Bank);

    public double[] Theta { get; } = SystemShape.Theta(Bank);

    public int Parameters => Bank.Parameters;

    public IReadOnlyList<NamedArray> Arrays => Bank.Arrays;

    Bank IScorer.Equations => Bank;

    public double[][] Scores(IReadOnlyList<Signal> signals, int threads)
    {
        double[][] scores = new double[signals.Count][];
        Workers.For(signals.Count, threads, s => scores[s] = Simulate(signals[s], [.. Bank.Rest!]));
        return scores;
    }

    /// <summary>[nodes, outputs]; NaN from where it diverges.</summary>
    public double[] Simulate(Signal signal, double[] start)
    {
        var run = new FreeRun(Shape, Theta);
        double[] outputs = new double[signal.Length * Shape.Outputs], one = new double[run.Width];
        Array.Fill(outputs, double.NaN);
        run.Start(start);
        for (int t = 0; t < signal.Length && (t == 0 || run.StepTo(signal, t) < Limit); t++)
        {
            for (int k = 0; k < Shape.Outputs; k++)
            {
                run.Output(k, signal, t, one);
                outputs[(t * Shape.Outputs) + k] = one[0];
            }
        }

        return outputs;
    }
}
