namespace Naed.Analysis;

/// <summary>One thing in one channel that a model seems to go by. It is said only if a <see cref="CueCheck"/> agrees.</summary>
/// <param name="Channel">Or the number of channels, for the amplitude of them all.</param>
/// <param name="Size">Its part of the lead.</param>
/// <param name="Direction">1 if more of it favours the class, -1 if less does, and 0 if its shape or timing does.</param>
/// <param name="Frequency">Its centre, in the data's time; 0 for a level.</param>
/// <param name="Low">The lowest frequency of it.</param>
/// <param name="High">The highest.</param>
internal sealed record Cue(int Channel, double Size, int Direction, double Frequency = 0, double Low = 0, double High = 0)
{
    // The bands on each side of a peak that belong to it: half an octave.
    private const int Reach = Evidence.BandsInOctave / 2;

    /// <summary>What a class has says more than what it lacks; and a shape may be one that was learned by heart.</summary>
    public double Weight => Size * (Frequency == 0 || Direction > 0 ? 1 : Direction < 0 ? 0.5 : 0.3);

    /// <summary>Whether it is told as a range of frequencies, and not as one.</summary>
    public bool IsBroad => High > 2.5 * Low;

    /// <summary>The frequencies that its words stand for: "near" is within a quarter of an octave.</summary>
    public (double Low, double High) Band =>
        IsBroad ? (Low, High) : (Frequency / Math.Pow(2, 0.25), Frequency * Math.Pow(2, 0.25));

    /// <summary>The weightiest first.</summary>
    public static List<Cue> In(Evidence evidence)
    {
        var levels = evidence.ByLevel.Select((size, c) => new Cue(c, size, Math.Sign(evidence.LevelAbove[c])));
        var cues = levels.Concat(evidence.ByBand.SelectMany((_, c) => Peaks(evidence, c))).Where(cue => cue.Size > 0);
        // A cue that is spread over many bands shows in its channel's total.
        double[] totals = [.. evidence.ByBand.Select((_, c) => evidence.OfChannel(c))];
        return [.. cues.OrderByDescending(cue => cue.Weight * Math.Max(totals.ElementAtOrDefault(cue.Channel), cue.Size))];
    }

    private static IEnumerable<Cue> Peaks(Evidence evidence, int c)
    {
        double[] left = [.. evidence.ByBand[c]];
        IEnumerable<int> Around(int band, int reach) =>
            Enumerable.Range(band - reach, (2 * reach) + 1).Where(b => b >= 0 && b < left.Length);
        double Smoothed(int band) => Around(band, 2).Sum(b => (3 - Math.Abs(b - band)) * left[b]);
        for (int found = 0; found < 3; found++)
        {
            int peak = Enumerable.Range(0, left.Length).MaxBy(Smoothed), low = peak, high = peak;
            if (!(Smoothed(peak) > 0))
                yield break;
            while (low > 0 && Smoothed(low - 1) > Smoothed(peak) / 2)
                low--;
            while (high + 1 < left.Length && Smoothed(high + 1) > Smoothed(peak) / 2)
                high++;

            int[] own = [.. Around(peak, Reach).Union(Enumerable.Range(low, high - low + 1))], core = [.. Around(peak, 2)];
            double centre = core.Sum(b => b * Math.Max(0, left[b])) / core.Sum(b => Math.Max(0, left[b]));
            double has = own.Sum(b => evidence.OwnPower[c][b]), others = own.Sum(b => evidence.OtherPower[c][b]);
            int direction = has > 1.25 * others ? 1 : others > 1.25 * has ? -1 : 0;
            yield return new(
                c,
                own.Sum(b => left[b]),
                direction,
                evidence.FrequencyOf(centre),
                evidence.FrequencyOf(low),
                evidence.FrequencyOf(high));
            Array.ForEach(own, b => left[b] = 0);
        }
    }
}
