namespace Naed;

/// <summary>Puts inputs on the solver's steps. The added points lie on the same piecewise-linear signal.</summary>
internal static class SolverGrid
{
    /// <summary>The most solver steps for one series.</summary>
    public const int MaxSteps = 20_000_000;

    /// <summary>Keeps rounding from adding a part where an interval is a whole multiple of the longest step.</summary>
    public const double Slack = 1e-6;

    public static double Parts(double span, double maxStep) => Math.Max(1, Math.Ceiling((span / maxStep) - Slack));

    public static Signal Sample(ReadOnlySpan<double> times, double[][] inputs, Preprocessing settings)
    {
        // A single sample is held for one typical interval.
        int intervals = Math.Max(times.Length - 1, 1), n = inputs.Length;
        double[] spans = new double[intervals];
        double Parts(double span) => settings.SubSteps * SolverGrid.Parts(span, settings.MaxStep);
        double total = 0, shortest = times.Length == 1 ? 0 : double.MaxValue;
        for (int t = 0; t < intervals; t++)
            total += Parts(spans[t] = times.Length == 1 ? settings.Step : settings.Span(times[t], times[t + 1]));
        for (int t = 1; t < times.Length; t++)
            shortest = Math.Min(shortest, times[t] - times[t - 1]);

        // Pauses are shortened, but a series of nothing else is in another unit.
        double asGiven = Math.Max(total, intervals * Parts(shortest * settings.TimeScale));
        if (!(asGiven <= MaxSteps && total * n < Array.MaxLength / 2))
        {
            throw new InputException(FormattableString.Invariant(
                $"A series lasts {times[^1] - times[0]:G4} time units, which takes {asGiven:G3} solver steps of this model. ") +
                "Check that its times are in the same unit as the training data's.");
        }

        var signal = new Signal(new float[(int)total + 1], new float[((int)total + 1) * n]);
        for (int i = 0; i < n; i++)
            signal.Values[i] = (float)inputs[i][0];
        for (int t = 0, node = 1; t < intervals; t++)
        {
            int parts = (int)Parts(spans[t]), next = Math.Min(t + 1, times.Length - 1);
            for (int part = 1; part <= parts; part++, node++)
            {
                signal.Steps[node] = (float)(spans[t] / parts);
                for (int i = 0; i < n; i++)
                    signal.Values[(node * n) + i] = (float)double.Lerp(inputs[i][t], inputs[i][next], (double)part / parts);
            }
        }

        return signal;
    }
}
