using Naed.Basics;
using Naed.Dynamics;

namespace Naed.Training;

/// <summary>Which probes a channel gets, and how many stored states.</summary>
internal static class ProbeDesign
{
    /// <summary>A window is learned only from so many times its length.</summary>
    public const int WindowsNeeded = 6;

    /// <summary>Of a relation: 128 samples.</summary>
    public const int FarBlock = 4;

    public const int MostCodes = 256;

    // Many channels share this size, down to so many codes in a probe.
    private const int UsualParameters = 250_000, FewestUsualCodes = 16;

    // Under a user's limit, the slowest windows go before a probe has fewer.
    private const int FewestCodes = 8;

    private const int SlowLevelBlock = 4, ShortestMemory = 12;

    // A relation has two indicators, and each channel in it may have it again. A run of repeats is a logarithm already.
    private const float OfRelation = 0.5f, OfRepeats = 0.7f;

    // The errors of the fit of a change make up a third of a full pool.
    private const float OfInnovations = 3;

    private static readonly Indicator[] OfChanges =
        [new(1, 1, IsPooled: false), new(8, OfInnovations, IsPooled: true), new(32, OfInnovations, IsPooled: true)];

    /// <summary>The blocks that stretches of these lengths can teach.</summary>
    public static int Blocks(IReadOnlyList<int> lengths) =>
        Enumerable.Range(0, ChannelState.MostBlocks).Select(ChannelState.Window)
        .Count(window => lengths.Sum(length => (long)Math.Max(0, length - window)) >= (WindowsNeeded - 1) * window);

    public static Probe Level(int channel, int block) => new(channel, Measure.Level, block, [new(1, 1, IsPooled: false)]);

    public static Probe Relation(int channel, int farBlock, int[] partners) =>
        new(channel, Measure.Relation, farBlock,
            [new(4, OfRelation, IsPooled: false), new(32, OfRelation, IsPooled: false)])
        { Partners = partners };

    /// <summary>Of a channel that varies, but for its relation. Weights in the pool are relative.</summary>
    public static IEnumerable<Probe> Of(int channel, int blocks) =>
    [
        .. from block in Enumerable.Range(0, blocks)
           from measure in new[] { Measure.Wave, Measure.Shape }
           select new Probe(
               channel, measure, block, [new(Math.Max(ShortestMemory, ChannelState.Window(block) / 2), 1, IsPooled: true)]),
        Level(channel, 0),

        // A slow mean varies so little that it takes more windows to know its range.
        .. blocks > SlowLevelBlock + 1 ? [Level(channel, SlowLevelBlock)] : Array.Empty<Probe>(),
        new(channel, Measure.Innovation, 0, OfChanges[..(blocks > 2 ? 3 : 2)]),
        new(channel, Measure.Repeats, 0, [new(1, OfRepeats, IsPooled: false)]),
    ];

    /// <summary>The codes that each probe of waves or shapes may gain, and the probes that the limit has room for.</summary>
    public static (int Codes, List<ProbeFit> Kept) Share(List<ProbeFit> fits, int? limit, bool mayDrop)
    {
        static bool IsCostly(ProbeFit fit) => fit.Whole.Measure is Measure.Wave or Measure.Shape;

        // A level gains one number, and a shape may gain its floor.
        int Fixed() => fits.Sum(fit => fit.Whole.Parameters + (fit.Whole.Measure is Measure.Level or Measure.Shape ? 1 : 0));
        int PerCode() => Math.Max(1, Codebook.Width * fits.Count(IsCostly));
        if (limit is not { } most)
            return (Math.Clamp(UsualParameters / PerCode(), FewestUsualCodes, MostCodes), fits);
        for (int block = ChannelState.MostBlocks - 1; mayDrop && block > 0 && most - Fixed() < FewestCodes * PerCode(); block--)
            fits = fits.FindAll(fit => !IsCostly(fit) || fit.Whole.Block < block);
        int least = Fixed() + (mayDrop && fits.Exists(IsCostly) ? PerCode() : 0);
        return most >= least ? (Math.Min((most - Fixed()) / PerCode(), MostCodes), fits) : throw new InputException(
            $"This detector needs at least {Wording.Count(least, "parameter")}, and the limit is {most}. Raise it" +
            (mayDrop ? ", or choose fewer ReadOptions.Channels." : "."));
    }
}
