namespace Naed.Data;

/// <summary>Puts inputs on the solver's steps. The added points lie on the same piecewise-linear signal.</summary>
internal static class SolverGrid
{
    /// <summary>The most solver steps for one series.</summary>
    public const int MaxSteps = 20_000_000;

    /// <summary>Keeps rounding from adding a part where an interval is a whole multiple of the longest step.</summary>
    public const double Slack = 1e-6;

    public static double Parts(double span, double maxStep) => Math.Max(1, Math.Ceiling((span / maxStep) - Slack));

    /// <summary>The model time from a sample to the next. A single sample is held for one typical interval.</summary>
    public static double SpanAfter(ReadOnlySpan<double> times, int sample, Preprocessing settings) =>
        times.Length == 1 ? settings.Step : settings.Span(times[sample], times[sample + 1]);

    /// <summary>The number of steps for a series; refused if that is beyond reason.</summary>
    public static int Steps(ReadOnlySpan<double> times, Preprocessing settings)
    {
        double total = 0, shortest = times.Length == 1 ? 0 : double.MaxValue;
        for (int t = 0; t < Math.Max(times.Length - 1, 1); t++)
            total += settings.Parts(SpanAfter(times, t, settings));
        for (int t = 1; t < times.Length; t++)
            shortest = Math.Min(shortest, times[t] - times[t - 1]);

        // Pauses are shortened, but a series of nothing else is in another unit.
        double asGiven = Math.Max(total, (times.Length - 1) * settings.Parts(shortest * settings.TimeScale));
        return asGiven <= MaxSteps && total * settings.InputScalings.Count < Array.MaxLength / 2
            ? (int)total
            : throw TooLong(times[^1] - times[0], asGiven);
    }

    /// <summary>The node at which each sample stands.</summary>
    public static int[] Nodes(ReadOnlySpan<double> times, Preprocessing settings)
    {
        int[] nodes = new int[times.Length];
        for (int t = 1; t < nodes.Length; t++)
            nodes[t] = nodes[t - 1] + (int)settings.Parts(SpanAfter(times, t - 1, settings));
        return nodes;
    }

    public static InputException TooLong(double duration, double steps) =>
        new(
            FormattableString.Invariant(
                $"A series lasts {duration:G4} time units, which takes {steps:G3} solver steps of this model. "
            ) + "Check that its times are in the same unit as the training data's.");

    public static Signal Sample(ReadOnlySpan<double> times, double[][] inputs, Preprocessing settings)
    {
        int intervals = Math.Max(times.Length - 1, 1), n = inputs.Length, nodes = Steps(times, settings) + 1;
        var signal = new Signal(new float[nodes], new float[nodes * n]);
        for (int i = 0; i < n; i++)
            signal.Values[i] = (float)inputs[i][0];
        for (int t = 0, node = 1; t < intervals; t++)
        {
            double span = SpanAfter(times, t, settings);
            int parts = (int)settings.Parts(span), next = Math.Min(t + 1, times.Length - 1);
            for (int part = 1; part <= parts; part++, node++)
            {
                signal.Steps[node] = (float)(span / parts);
                for (int i = 0; i < n; i++)
                    signal.Values[(node * n) + i] = (float)double.Lerp(inputs[i][t], inputs[i][next], (double)part / parts);
            }
        }

        return signal;
    }
}

/// <summary>A series as a model takes it: no gaps, scaled, in the model's time.</summary>
/// <param name="Steps">The time since the sample before; 0 for the first.</param>
/// <param name="Values">[samples, inputs].</param>
internal sealed record Signal(float[] Steps, float[] Values)
{
    public int Length => Steps.Length;

    public int Inputs => Values.Length / Steps.Length;

    /// <summary>
    /// Every so many nodes, and the last. Each takes a share of those between, so that slow content keeps its integral.
    /// </summary>
    public Signal Coarsened(int stride)
    {
        if (stride == 1)
            return this;
        int count = ((Length - 1 + stride - 1) / stride) + 1, n = Inputs;
        var coarse = new Signal(new float[count], new float[count * n]);
        float[] weights = new float[count];
        for (int t = 0; t < Length; t++)
        {
            int before = Math.Min(t / stride, count - 2), from = before * stride;
            float share = (float)(t - from) / (Math.Min(from + stride, Length - 1) - from);
            float time = Steps[t] + (t + 1 < Length ? Steps[t + 1] : 0);
            coarse.Steps[(t + stride - 1) / stride] += Steps[t];
            weights[before] += (1 - share) * time;
            weights[before + 1] += share * time;
            for (int i = 0; i < n; i++)
            {
                coarse.Values[(before * n) + i] += (1 - share) * time * Values[(t * n) + i];
                coarse.Values[((before + 1) * n) + i] += share * time * Values[(t * n) + i];
            }
        }

        for (int i = 0; i < coarse.Values.Length; i++)
            coarse.Values[i] /= weights[i / n];
        return coarse;
    }

    /// <summary>Fills [series, samples] and [series, samples, inputs].</summary>
    public static void Pad(IReadOnlyList<Signal> signals, Span<float> steps, Span<float> values)
    {
        int length = steps.Length / signals.Count, row = values.Length / signals.Count;
        for (int s = 0; s < signals.Count; s++)
            signals[s].Pad(steps.Slice(s * length, length), values.Slice(s * row, row));
    }

    /// <summary>Writes the signal at the start of rows that may be longer, and zeroes the rest.</summary>
    public void Pad(Span<float> steps, Span<float> values)
    {
        Steps.CopyTo(steps);
        steps[Steps.Length..].Clear();
        Values.CopyTo(values);
        values[Values.Length..].Clear();
    }
}
