namespace Naed;

/// <summary>Why training ended.</summary>
public enum TrainingOutcome
{
    /// <summary>All steps were taken.</summary>
    Completed,

    /// <summary>It was cancelled; the model is the best so far.</summary>
    Cancelled,

    /// <summary>The solution kept blowing up; the model is the best from before that.</summary>
    BlewUp,
}

/// <summary>What happened in training. It is saved with the model.</summary>
public sealed record TrainingSummary
{
    /// <summary>Why it ended.</summary>
    public required TrainingOutcome Outcome { get; init; }

    /// <summary>The final model's mean cross-entropy on the training data, or on 2,048 series of a larger set.</summary>
    public required double Loss { get; init; }

    /// <summary>Starts that were dropped because their solution blew up.</summary>
    public required int DroppedStarts { get; init; }

    /// <summary>Steps of the kept start that were undone because the solution blew up.</summary>
    public required int UndoneSteps { get; init; }

    /// <summary>The kept start's loss, averaged over every 20 steps.</summary>
    public required IReadOnlyList<float> Curve { get; init; }

    /// <summary>Validation accuracy against size, largest first, if pruning was given a loss of accuracy.</summary>
    public required IReadOnlyList<PruningStep> Pruning { get; init; }
}
