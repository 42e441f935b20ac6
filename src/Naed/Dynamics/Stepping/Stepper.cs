using Naed.Data;

namespace Naed.Dynamics;

/// <summary>
/// Advances one signal by one sample, from raw values to features, as the exported C does. Its state has a constant size, and
/// it allocates nothing for a sample.
/// </summary>
internal sealed class Stepper(Bank bank, StepTable? table, Preprocessing preprocessing)
{
    private readonly BankState? blocks = table is null ? null : new(table);
    private readonly FilterState? filters = bank.Wide is null ? null : new(bank.Wide);
    private readonly Scaling[] channelScalings = [.. preprocessing.ChannelScalings],
        inputScalings = [.. preprocessing.InputScalings];
    private readonly float[] node = new float[bank.Inputs];

    // The last sample's inputs before their own scaling; and the scaled inputs at both ends of an interval.
    private readonly double[] unscaled = new double[bank.Inputs];
    private double[] from = new double[bank.Inputs], to = new double[bank.Inputs];

    public long Samples { get; private set; }

    /// <summary>Of the last sample.</summary>
    public double Time { get; private set; }

    public void Reset() => Samples = 0;

    /// <summary>Takes finite values at a later time. Not for preprocessing that must see the whole series.</summary>
    public void Push(double time, ReadOnlySpan<double> values)
    {
        double span = Samples == 0 ? 0 : preprocessing.Span(Time, time);
        if (preprocessing.Parts(span) > SolverGrid.MaxSteps)
            throw SolverGrid.TooLong(time - Time, preprocessing.Parts(span));

        // Derivatives are backward differences, order by order. The first sample takes those of the second.
        for (int c = 0; c < values.Length; c++)
        {
            double value = channelScalings[c].Apply(values[c]);
            for (int i = c; i < unscaled.Length; i += values.Length)
            {
                bool derivative = i >= values.Length;
                double before = derivative && Samples == 1 ? value : unscaled[i];
                if (Samples == 1)
                    from[i] = preprocessing.Squash(inputScalings[i].Apply(before));
                (unscaled[i], to[i]) = (value, preprocessing.Squash(inputScalings[i].Apply(value)));
                value = Samples == 0 ? 0 : (value - before) / span;
            }
        }

        if (Samples == 1)
            Begin();
        if (Samples > 0)
            Cross(span);
        (from, to, Time, Samples) = (to, from, time, Samples + 1);
    }

    /// <summary>The features of the samples so far, of which there must be one.</summary>
    public void Read(Span<float> features)
    {
        // A single sample is held for one typical interval. The second sample begins again.
        if (Samples == 1)
        {
            from.CopyTo(to, 0);
            Begin();
            Cross(preprocessing.Step);
        }

        ReadStates(features);
    }

    /// <summary>The features of a whole series, which may have gaps. It leaves the stepper reset.</summary>
    public float[] Solve(Series series)
    {
        double[][] inputs = preprocessing.Inputs(series);
        void Load(double[] point, int sample)
        {
            for (int i = 0; i < point.Length; i++)
                point[i] = inputs[i][Math.Min(sample, series.Length - 1)];
        }

        Load(from, 0);
        Begin();
        for (int t = 0; t < Math.Max(series.Length - 1, 1); t++)
        {
            Load(to, t + 1);
            Cross(SolverGrid.SpanAfter(series.Times, t, preprocessing));
            (from, to) = (to, from);
        }

        Reset();
        float[] features = new float[bank.FeatureCount];
        ReadStates(features);
        return features;
    }

    private void ReadStates(Span<float> features)
    {
        blocks?.Read(features[..bank.BlockFeatureCount]);
        filters?.Read(features[bank.BlockFeatureCount..]);
    }

    private void Begin()
    {
        blocks?.Reset();
        filters?.Reset();
        StepTo(share: 0, dt: 0);
    }

    private void Cross(double span)
    {
        int parts = (int)preprocessing.Parts(span);
        for (int part = 1; part <= parts; part++)
            StepTo((double)part / parts, (float)(span / parts));
    }

    private void StepTo(double share, float dt)
    {
        for (int i = 0; i < node.Length; i++)
            node[i] = (float)(share == 0 ? from[i] : double.Lerp(from[i], to[i], share));
        blocks?.Step(dt, node);
        filters?.Step(dt, node);
    }
}
