using Naed.Data;

namespace Naed.Dynamics;

/// <summary>
/// What a detector has learned. The score is the root of a sum of squares: of each channel's pooled strengths added up, and of
/// each strength that stands alone. An alarm is a score above the threshold.
/// </summary>
/// <param name="Scalings">Of each channel.</param>
/// <param name="Clocks">Of each channel.</param>
/// <param name="Probes">In the order of their channels.</param>
internal sealed record NormalRunning(IReadOnlyList<Scaling> Scalings, ChannelClock[] Clocks, Probe[] Probes) : ILearned
{
    /// <summary>The share of normal samples that should raise an alarm.</summary>
    public double FalseAlarms { get; init; }

    /// <summary>All that it has learned from.</summary>
    public long Samples { get; init; }

    public double Threshold { get; init; }

    public double CentredThreshold { get; init; }

    /// <summary>The label of the normal samples, if they had one.</summary>
    public string? Label { get; init; }

    /// <summary>The usual time between two samples.</summary>
    public double Interval => Clocks.Min(clock => clock.Interval);

    public int BlockCount => 1 + Probes.SelectMany(probe => probe.Needs).Max(need => need.Block);

    /// <summary>All of them, in the order of the probes.</summary>
    public (Probe Probe, Indicator Indicator)[] Indicators =>
        [.. Probes.SelectMany(probe => probe.Indicators, (probe, indicator) => (probe, indicator))];

    public int Parameters => Probes.Sum(probe => probe.Parameters);

    public IReadOnlyList<NamedArray> Arrays =>
    [
        new("thresholds", [2], [(float)Threshold, (float)CentredThreshold]),
        .. from probe in Probes
           let name = $"x{probe.Channel + 1}.{probe.Measure}{probe.Window}".ToLowerInvariant()
           from array in new NamedArray[]
           {
               new($"{name}.codes", [probe.Codebook.Count, Codebook.Width], probe.Codebook.Codes),
               new($"{name}.floor", [1], probe.Floor > 0 ? [probe.Floor] : []),
               new($"{name}.partners", [probe.Partners.Length], [.. probe.Partners.Select(partner => partner + 1f)]),
               new($"{name}.weights", [probe.Weights.Length], probe.Weights),
               new($"{name}.indicators", [probe.Indicators.Length, 5],
                   [.. probe.Indicators.SelectMany(own =>
                       new[] { own.Memory, own.Weight, own.Onset, own.Causal.Median, own.Causal.Spread })]),
           }
           where array.Values.Length > 0
           select array,
    ];

    public double ThresholdFor(bool centred) => centred ? CentredThreshold : Threshold;
}
