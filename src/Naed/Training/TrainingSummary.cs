using Naed.Basics;
using Naed.Training;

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
    /// MiniRocket and <c>wide</c>.
    /// </summary>
    public double Loss { get; init; }

    /// <summary>
    /// Its accuracy on up to 256 training series; null for a model that took no gradient steps, or was cancelled.
    /// </summary>
    public double? Accuracy { get; init; }

    /// <summary>The factor by which calibration multiplied the scores; null if it was not a step of its own.</summary>
    public double? Calibration { get; init; }

    /// <summary>What went wrong, if anything, and what to try.</summary>
    [System.Text.Json.Serialization.JsonIgnore]
    public IReadOnlyList<string> Warnings => [.. TrainingAdvice.On(this)];

    /// <summary>The first rate of the start that was kept; 0 for MiniRocket and <c>wide</c>.</summary>
    public double LearningRate { get; init; }

    /// <summary>The sparsity threshold that was given or chosen.</summary>
    public double Sparsity { get; init; }

    /// <summary>Starts that were dropped because their solution blew up.</summary>
    public int DroppedStarts { get; init; }

    /// <summary>Steps of the kept start that were undone because the solution blew up.</summary>
    public int UndoneSteps { get; init; }

    /// <summary>The kept start's loss, averaged over every 20 steps.</summary>
    public IReadOnlyList<float> Curve { get; init => field = Given.Copy(value); } = [];

    /// <summary>Validation accuracy against size, largest first, if pruning was given a loss of accuracy.</summary>
    public IReadOnlyList<PruningStep> Pruning { get; init => field = Given.Copy(value); } = [];

    /// <summary>Every member by name.</summary>
    public override string ToString() => Wording.Record(this);
}

/// <summary>How far training has come.</summary>
/// <param name="Fraction">From 0 to 1, over all starts.</param>
/// <param name="Loss">The recent training loss.</param>
/// <param name="Remaining">An estimate of the time left.</param>
public sealed record TrainingProgress(double Fraction, double Loss, TimeSpan Remaining);

/// <summary>The solution left the range of floating-point numbers for every start, so there is no model.</summary>
public sealed class BlowUpException : Exception
{
    internal BlowUpException()
        : base("The solution blew up for every start. Use a Fourier dictionary or a lower degree, more sub-steps, " +
            "or a lower learning rate.")
    {
    }
}
