using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Naed.Dynamics;

/// <summary>What a probe reads. The first three are distances from stored states, and the next two errors of a fit.</summary>
internal enum Measure
{
    /// <summary>h2..h8 of a block: the window without its mean.</summary>
    Wave,

    /// <summary>The same, divided by its size and a floor.</summary>
    Shape,

    /// <summary>h1: the window's mean.</summary>
    Level,

    /// <summary>The change of the value, fitted to the first block before it.</summary>
    Innovation,

    /// <summary>The value, fitted to the present and the past of other channels.</summary>
    Relation,

    /// <summary>log(1 + the repeats of the value).</summary>
    Repeats,
}

/// <summary>One way of telling how far a channel is from normal running.</summary>
/// <param name="Channel">Whose.</param>
/// <param name="Measure">What it reads.</param>
/// <param name="Block">Where. A relation reads this block of its partners, and their <see cref="NearBlock"/>.</param>
/// <param name="Indicators">The averages of its readings.</param>
internal sealed record Probe(int Channel, Measure Measure, int Block, Indicator[] Indicators)
{
    public const int NearBlock = 1, MostPartners = 3, TermsOfPartner = 2 + (2 * Filter.States);

    public const int MostTerms = 2 + (MostPartners * TermsOfPartner);

    private const int ReadsInWindow = 16;

    public Codebook Codebook { get; init; } = Codebook.Empty;

    /// <summary>Of a shape.</summary>
    public float Floor { get; init; }

    public int[] Partners { get; init; } = [];

    /// <summary>Of a fit: one for each of its terms after the first.</summary>
    public float[] Weights { get; init; } = [];

    /// <summary>[terms, terms]: the sums of their products in normal running, to which more data can be added.</summary>
    public double[] Moments { get; init; } = [];

    public bool IsDistance => Measure <= Measure.Level;

    /// <summary>Of a fit: what is fitted, and then what it is fitted to.</summary>
    public int TermCount => Measure == Measure.Innovation ? 1 + Filter.States
        : Measure == Measure.Relation ? 2 + (Partners.Length * TermsOfPartner)
        : 0;

    /// <summary>It is read at every so many values: a power of two.</summary>
    public int Stride => IsDistance ? Math.Max(1, ChannelState.Window(Block) / ReadsInWindow) : 1;

    /// <summary>The samples that a reading describes.</summary>
    public int Window => IsDistance ? ChannelState.Window(Block) : 1;

    /// <summary>The samples that it depends on.</summary>
    public int Reach => Measure == Measure.Relation ? ChannelState.Window(Block) : Window;

    public int Parameters => Codebook.Codes.Concat(Weights).Append(Floor).Count(value => value != 0) + (2 * Indicators.Length);

    /// <summary>The blocks that it needs.</summary>
    public IEnumerable<(int Channel, int Block)> Needs =>
        Partners.SelectMany(partner => new[] { (partner, NearBlock), (partner, Block) }).Append((Channel, OwnBlock));

    private int OwnBlock => IsDistance ? Block : 0;

    /// <summary>Moves the averages on by one sample. They are NaN while it cannot be read, and then start at 0.</summary>
    /// <returns>Whether they may have changed.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Advance(ChannelState[] channels, Span<float> averages, Span<float> room)
    {
        if (!CanBeRead(channels))
        {
            averages.Fill(float.NaN);
            return true;
        }

        if ((channels[Channel].Count & (Stride - 1)) != 0 || !HasNews(channels))
            return false;
        float reading = Read(channels, room) + ChannelState.Trickle;
        for (int i = 0; i < averages.Length; i++)
        {
            float before = float.IsNaN(averages[i]) ? 0 : averages[i];
            averages[i] = before + (Gain(Indicators[i]) * (reading - before));
        }

        return true;
    }

    /// <summary>
    /// What a stream needs of one of its indicators: the gain, the median, the spread, the onset and the weight.
    /// </summary>
    public float[] NumbersOf(Indicator own) => [Gain(own), own.Causal.Median, own.Causal.Spread, own.Onset, own.Weight];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool CanBeRead(ChannelState[] channels)
    {
        bool full = channels[Channel].IsFull(OwnBlock);
        foreach (int partner in Partners)
            full &= channels[partner].IsFull(NearBlock) && channels[partner].IsFull(Block);
        return full;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool HasNews(ChannelState[] channels)
    {
        bool due = channels[Channel].IsFresh;
        foreach (int partner in Partners)
            due &= channels[partner].IsCurrent;
        return due;
    }

    /// <summary>What is compared with the codes, or the terms of a fit; at the start of the room.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Span<float> View(ChannelState[] channels, Span<float> room)
    {
        var own = channels[Channel];
        if (IsDistance)
        {
            var wave = own[Block].WithElement(0, 0);
            (Measure == Measure.Level ? Vector256<float>.Zero.WithElement(1, own[Block][0])
                : Floor > 0 ? wave / (MathF.Sqrt(Vector256.Dot(wave, wave)) + Floor)
                : wave).CopyTo(room);
            return room.Slice(1, Codebook.Width);
        }

        if (Measure == Measure.Innovation)
        {
            room[0] = own.Change;
            own.Before.CopyTo(room[1..]);
            return room[..TermCount];
        }

        (room[0], room[1]) = (own.Value, 1);
        for (int p = 0; p < Partners.Length; p++)
        {
            var partner = channels[Partners[p]];
            var terms = room[(2 + (p * TermsOfPartner))..];
            (terms[0], terms[1]) = (partner.Value, partner.Value * partner.Value);
            partner[NearBlock].CopyTo(terms[2..]);
            partner[Block].CopyTo(terms[(2 + Filter.States)..]);
        }

        return room[..TermCount];
    }

    /// <summary>What a fit gives for the first of its terms.</summary>
    public float Fitted(ReadOnlySpan<float> terms) => System.Numerics.Tensors.TensorPrimitives.Dot(Weights, terms[1..]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Read(ChannelState[] channels, Span<float> room)
    {
        if (Measure == Measure.Repeats)
            return MathF.Log(1 + channels[Channel].Repeats);
        var view = View(channels, room);
        return IsDistance ? Codebook.Distance(view) : Math.Abs(view[0] - Fitted(view));
    }

    private float Gain(Indicator indicator) => Math.Min(1, (float)Stride / indicator.Memory);
}
