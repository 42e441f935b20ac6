namespace Naed;

/// <summary>The trainer's settings, with every default resolved.</summary>
internal sealed record Recipe
{
    /// <summary>Steps of the start that is kept.</summary>
    public required int Steps { get; init; }

    public required int BatchSize { get; init; }

    /// <summary>Adam's rate at the beginning of each round; it falls to zero along a cosine.</summary>
    public required double LearningRate { get; init; }

    public int Starts { get; init; } = 1;

    public double ClipNorm { get; init; } = 1;

    public double LabelSmoothing { get; init; }

    public Augmentation? Augmentation { get; init; }

    public long TotalSteps => Rounds().Sum(round => (long)round.Starts * round.Steps);

    /// <summary>How many starts run for how many steps. Each round keeps the best quarter; the last has one start.</summary>
    public IEnumerable<(int Starts, int Steps)> Rounds()
    {
        int steps = Math.Max(1, Steps / 20);
        for (int starts = Starts; starts > 1; starts = (starts + 3) / 4, steps = Math.Min(Steps, 3 * steps))
            yield return (starts, steps);
        yield return (1, Steps);
    }
}
