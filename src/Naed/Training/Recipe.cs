namespace Naed.Training;

/// <summary>The trainer's settings, with every default resolved.</summary>
internal sealed record Recipe
{
    /// <summary>The steps over which the loss is averaged for the curve.</summary>
    public const int StepsInWindow = 20;

    /// <summary>Steps of the start that is kept.</summary>
    public required int Steps { get; init; }

    public required int BatchSize { get; init; }

    /// <summary>Adam's rate at the beginning of each round, from where it falls to zero. The starts take these in turn.</summary>
    public required IReadOnlyList<double> LearningRates { get; init; }

    public int Starts { get; init; } = 1;

    /// <summary>The length of the first of several rounds, as a fraction of <see cref="Steps"/>.</summary>
    public double FirstRound { get; init; } = 0.05;

    /// <summary>The least that <see cref="Continued"/> takes.</summary>
    public int FewestFurtherSteps { get; init; } = 1;

    /// <summary>So many batches are drawn at once and share out their series by length, so that less is padding.</summary>
    public int SortedBatches { get; init; } = 1;

    public double ClipNorm { get; init; } = 1;

    public double LabelSmoothing { get; init; }

    public Augmentation? Augmentation { get; init; }

    /// <summary>
    /// Whether an earlier point may stand in for the last. On augmented batches the loss is too noisy to pick one by.
    /// </summary>
    public bool TriesEarlierPoints => Augmentation is null;

    public long TotalSteps => Rounds().Sum(round => (long)round.Starts * round.Steps);

    /// <summary>How many starts run for how many steps. Each round keeps the best quarter; the last has one start.</summary>
    public IEnumerable<(int Starts, int Steps)> Rounds()
    {
        int steps = Math.Max(1, (int)(Steps * FirstRound));
        for (int starts = Starts; starts > 1; starts = (starts + 3) / 4, steps = (int)Math.Min(Steps, 3L * steps))
            yield return (starts, steps);
        yield return (1, Steps);
    }

    /// <summary>For going on from a trained model: one start, with fractions of the steps and of the rate.</summary>
    public Recipe Continued(double steps, double rate) =>
        this with
        {
            Starts = 1,
            Steps = Math.Max(FewestFurtherSteps, (int)(Steps * steps)),
            LearningRates = [rate * LearningRates[0]],
        };
}
