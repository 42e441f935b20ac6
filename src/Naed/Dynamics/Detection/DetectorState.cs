using System.Runtime.CompilerServices;

namespace Naed.Dynamics;

/// <summary>The blocks that some probes read, and no others.</summary>
internal sealed class ChannelStates
{
    private readonly int[] used;

    public ChannelStates(NormalRunning model, IEnumerable<(int Channel, int Block)> needs)
    {
        var blocks = needs.Distinct().ToLookup(need => need.Channel, need => need.Block);
        (used, Channels) = ([.. blocks.Select(own => own.Key)], new ChannelState[model.Clocks.Length]);
        foreach (int c in used)
            Channels[c] = new(model.Scalings[c], model.Clocks[c], [.. blocks[c]]);
    }

    /// <summary>Null where no probe reads the channel.</summary>
    public ChannelState[] Channels { get; }

    /// <summary>For <see cref="Probe.View"/>.</summary>
    public float[] Room { get; } = new float[Probe.MostTerms];

    public void Reset()
    {
        foreach (int c in used)
            Channels[c].Reset();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Take(double span, ReadOnlySpan<double> values)
    {
        foreach (int c in used)
            Channels[c].Take(span, values[c]);
    }

    /// <summary>Goes through a recording from its start, and stops after each sample.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Follow(Series series, Action<int> after)
    {
        var times = series.Times;
        var values = series.Values;
        Reset();
        for (int t = 0; t < times.Length; t++)
        {
            Take(t == 0 ? 0 : times[t] - times[t - 1], values.Slice(t * series.Channels, series.Channels));
            after(t);
        }
    }
}

/// <summary>A whole detector, one sample at a time. It allocates nothing for a sample.</summary>
internal sealed class DetectorState(NormalRunning model)
{
    private readonly ChannelStates states = new(model, model.Probes.SelectMany(probe => probe.Needs));

    /// <summary>Of each of <see cref="NormalRunning.Indicators"/>.</summary>
    public float[] Averages { get; } = new float[model.Indicators.Length];

    public float[] Strengths { get; } = new float[model.Indicators.Length];

    public void Reset() => states.Reset();

    /// <summary>The score of a sample that comes so long after the last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float Take(double span, ReadOnlySpan<double> values)
    {
        states.Take(span, values);
        var (squares, pool, channel, i) = (0f, 0f, 0, 0);
        foreach (var probe in model.Probes)
        {
            if (probe.Channel != channel)
                (squares, pool, channel) = (squares + (pool * pool), 0, probe.Channel);
            bool changed = probe.Advance(states.Channels, Averages.AsSpan(i, probe.Indicators.Length), states.Room);
            foreach (var indicator in probe.Indicators)
            {
                float strength = changed ? Strengths[i] = indicator.Strength(Averages[i], centred: false) : Strengths[i];
                (squares, pool, i) = indicator.IsPooled
                    ? (squares, pool + strength, i + 1)
                    : (squares + (strength * strength), pool, i + 1);
            }
        }

        return MathF.Sqrt(squares + (pool * pool));
    }
}
