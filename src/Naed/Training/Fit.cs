namespace Naed;

/// <summary>A model, and how its training went.</summary>
internal sealed record Fit(IFittedModel Model, TrainingSummary Summary)
{
    public Bank Bank => (Bank)Model;

    /// <summary>The result of training further, with both stages in its summary.</summary>
    public Fit Then(Fit next) => next with
    {
        Summary = Summary with
        {
            Outcome = next.Summary.Outcome == TrainingOutcome.Completed ? Summary.Outcome : next.Summary.Outcome,
            Loss = next.Summary.Loss,
            UndoneSteps = Summary.UndoneSteps + next.Summary.UndoneSteps,
            Curve = [.. Summary.Curve, .. next.Summary.Curve],
        },
    };
}
