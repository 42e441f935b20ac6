namespace Naed.Training;

/// <summary>Merges samples into spans as they come, in constant memory, and lets no flicker start one.</summary>
/// <remarks>
/// Each class gathers its lead in probability over the present one through time, and never falls below zero (Page's CUSUM). When
/// one has gathered enough, its span starts where it began to.
/// </remarks>
internal sealed class SpanMerger(FittedModel model)
{
    // In model time, in which the briefest class typically lasts 10.
    private const double Enough = 0.7;

    private readonly IReadOnlyList<string> labels = model.Objective.ScoreNames;
    private readonly (double Lead, double Since, double Before)[] rivals = new (double, double, double)[
        model.Objective.ScoreNames.Count
    ];
    private int present = -1;
    private double start, last;

    /// <summary>The span that this sample shows to have ended, if any.</summary>
    public LabelledSpan? Push(double time, ReadOnlySpan<double> probabilities)
    {
        if (present < 0)
        {
            (present, start, last) = (Dynamics.Softmax.Best(probabilities), time, time);
            return null;
        }

        // A pause is no evidence, and one sample is never enough.
        double weight = Math.Min(Math.Min(model.Preprocessing.Span(last, time), 2 * model.Preprocessing.Step), Enough / 1.5);
        int winner = present;
        for (int k = 0; k < rivals.Length; k++)
        {
            var (lead, since, before) = rivals[k].Lead > 0 ? rivals[k] : (0, time, last);
            rivals[k] = (Math.Max(0, lead + (weight * (probabilities[k] - probabilities[present]))), since, before);
            winner = rivals[k].Lead > Math.Max(Enough, rivals[winner].Lead) ? k : winner;
        }

        last = time;
        if (winner == present)
            return null;

        // The first sample alone is a flicker too.
        var (_, from, until) = rivals[winner];
        var ended = until > start ? new LabelledSpan(start, until, labels[present]) : null;
        (present, start) = (winner, ended is null ? start : from);
        Array.Clear(rivals);
        return ended;
    }

    /// <summary>The span that is still open, if any. The next sample starts anew.</summary>
    public LabelledSpan? Close()
    {
        var open = present < 0 ? null : new LabelledSpan(start, last, labels[present]);
        present = -1;
        Array.Clear(rivals);
        return open;
    }
}
