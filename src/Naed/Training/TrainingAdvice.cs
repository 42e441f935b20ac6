using Naed.Basics;

namespace Naed.Training;

/// <summary>What a user should hear about a fit.</summary>
internal static class TrainingAdvice
{
    private const double PoorFit = 0.8;

    public static IEnumerable<string> On(TrainingSummary training)
    {
        if (training.Outcome == TrainingOutcome.Cancelled)
            yield return "Training was interrupted; this is the best model so far.";
        if (training.Outcome == TrainingOutcome.OutOfTime)
            yield return "The time limit shortened training.";
        if (training.Outcome == TrainingOutcome.BlewUp)
        {
            yield return "The solution kept blowing up; this is the best model from before that. Try a lower " +
                "TrainingOptions.LearningRate.";
        }
        else if (training.DroppedStarts + training.UndoneSteps > 0)
        {
            yield return $"The solution blew up at times. Starts dropped: {training.DroppedStarts}; steps undone: " +
                $"{training.UndoneSteps}.";
        }

        if (training.Accuracy is < PoorFit and var accuracy)
        {
            yield return $"The model is far from fitting its own training data (accuracy {Digits.Fixed(accuracy, 2)}). " +
                "Try more TrainingOptions.Steps, TrainingOptions.Augment = false, a larger model, or TrainingOptions.Model = " +
                "\"wide\". If none fits, check the labels.";
        }
    }
}
