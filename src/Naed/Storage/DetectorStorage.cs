using Naed.Data;
using Naed.Dynamics;
using static Naed.Storage.ModelFile;

namespace Naed.Storage;

/// <summary>What a detector has learned, from format 3 on.</summary>
internal sealed record DetectorDocument
{
    public required double FalseAlarms { get; init; }

    public required long Samples { get; init; }

    public required double Threshold { get; init; }

    public required double CentredThreshold { get; init; }

    public string? Normal { get; init; }

    public required ChannelClock[] Clocks { get; init; }

    public required ProbeDocument[] Probes { get; init; }
}

internal sealed record ProbeDocument
{
    public required int Channel { get; init; }

    public required Measure Measure { get; init; }

    public required int Block { get; init; }

    /// <summary>A row each: memory, weight, 1 if pooled, and the median and the spread, causal and then centred.</summary>
    public required float[][] Indicators { get; init; }

    public float[][]? Codes { get; init; }

    public float? Floor { get; init; }

    public int[]? Partners { get; init; }

    public float[]? Weights { get; init; }

    public double[]? Moments { get; init; }
}

/// <summary>Between a detector and its part of the model file.</summary>
internal static class DetectorStorage
{
    public static DetectorDocument ToDocument(NormalRunning model) => new()
    {
        FalseAlarms = model.FalseAlarms,
        Samples = model.Samples,
        Threshold = model.Threshold,
        CentredThreshold = model.CentredThreshold,
        Normal = model.Label,
        Clocks = model.Clocks,
        Probes = Array.ConvertAll(model.Probes, probe => new ProbeDocument
        {
            Channel = probe.Channel,
            Measure = probe.Measure,
            Block = probe.Block,
            Indicators = Array.ConvertAll(probe.Indicators, own => new[]
            {
                own.Memory, own.Weight, own.IsPooled ? 1 : 0, own.Causal.Median, own.Causal.Spread, own.Centred.Median,
                    own.Centred.Spread,
            }),
            Codes = probe.IsDistance ? [.. probe.Codebook.Codes.Chunk(Codebook.Width)] : null,
            Floor = probe.Floor > 0 ? probe.Floor : null,
            Partners = probe.Partners.Length > 0 ? probe.Partners : null,
            Weights = probe.TermCount > 0 ? probe.Weights : null,
            Moments = probe.TermCount > 0 ? probe.Moments : null,
        }),
    };

    public static NormalRunning FromDocument(DetectorDocument own, Preprocessing preprocessing)
    {
        int channels = preprocessing.Channels.Count;
        Require(
            own is { FalseAlarms: > 0 and < 1, Samples: > 0 } && IsPositive(own.Threshold) && IsPositive(own.CentredThreshold),
            "its thresholds are out of range");
        Require(
            own.Clocks.Length == channels
                && own.Clocks.All(clock => clock is { Bridged: >= 0 and <= ChannelClock.MostBridged }
                && IsPositive(clock.Interval)),
            "the clock of a channel is missing");
        Require(own.Probes.Length > 0 && !own.Probes.Contains(null), "a probe is missing");
        Require(own.Probes.Zip(own.Probes.Skip(1)).All(pair => pair.First.Channel <= pair.Second.Channel),
            "its probes are out of order");
        return new(preprocessing.ChannelScalings, own.Clocks, Array.ConvertAll(own.Probes, probe => ToProbe(probe, channels)))
        {
            FalseAlarms = own.FalseAlarms,
            Samples = own.Samples,
            Threshold = own.Threshold,
            CentredThreshold = own.CentredThreshold,
            Label = own.Normal,
        };
    }

    private static Probe ToProbe(ProbeDocument own, int channels)
    {
        static Indicator ToIndicator(float[] row)
        {
            Require(row is [>= 1 and <= 1e6f, > 0, 0 or 1, _, > 0, _, > 0] && row.All(float.IsFinite),
                "an indicator is out of range");
            return new((int)row[0], row[1], row[2] == 1) { Causal = new(row[3], row[4]), Centred = new(row[5], row[6]) };
        }

        var probe = new Probe(own.Channel, own.Measure, own.Block, Array.ConvertAll(own.Indicators, ToIndicator))
        {
            Codebook = new(BankStorage.Flat(own.Codes ?? [], own.Codes?.Length ?? 0, Codebook.Width, "a codebook")),
            Floor = own.Floor ?? 0,
            Partners = own.Partners ?? [],
            Weights = own.Weights ?? [],
            Moments = own.Moments ?? [],
        };
        Require(
            Enum.IsDefined(probe.Measure) && probe is { Indicators.Length: > 0, Block: >= 0 and < ChannelState.MostBlocks }
                && probe.Partners.Append(probe.Channel).All(c => c >= 0 && c < channels)
                && probe.IsDistance == probe.Codebook.Count > 0
                && (probe.Measure == Measure.Shape ? IsPositive(probe.Floor) : probe.Floor == 0)
                && (probe.Measure == Measure.Relation ? probe.Partners.Length is > 0 and <= Probe.MostPartners
                : probe.Partners is [])
                && probe.Weights.Length == Math.Max(0, probe.TermCount - 1) && probe.Weights.All(float.IsFinite)
                && probe.Moments.Length == probe.TermCount * probe.TermCount && probe.Moments.All(double.IsFinite),
            "a probe has not the parts of its measure");
        return probe;
    }
}
