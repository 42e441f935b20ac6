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

    /// <summary>A baseline's validation loss kept getting worse; the model is the best from before that.</summary>
    StoppedEarly,

    /// <summary>The time limit shortened it.</summary>
    OutOfTime,
}

/// <summary>What happened in training. It is saved with the model.</summary>
public sealed record TrainingSummary
{
    /// <summary>Why it ended.</summary>
    public TrainingOutcome Outcome { get; init; }

    /// <summary>
    /// The final model's mean cross-entropy on the training data, or on 2,048 series of a larger set; leave-one-out for
    /// MiniRocket.
    /// </summary>
    public double Loss { get; init; }

    /// <summary>The first rate of the start that was kept; 0 for MiniRocket.</summary>
    public double LearningRate { get; init; }

    /// <summary>The sparsity threshold that was given or chosen.</summary>
    public double Sparsity { get; init; }

    /// <summary>Starts that were dropped because their solution blew up.</summary>
    public int DroppedStarts { get; init; }

    /// <summary>Steps of the kept start that were undone because the solution blew up.</summary>
    public int UndoneSteps { get; init; }

    /// <summary>The kept start's loss, averaged over every 20 steps.</summary>
    public IReadOnlyList<float> Curve { get; init; } = [];

    /// <summary>Validation accuracy against size, largest first, if pruning was given a loss of accuracy.</summary>
    public IReadOnlyList<PruningStep> Pruning { get; init; } = [];
}
