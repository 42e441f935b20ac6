using Naed.Dynamics;

namespace Naed.Training;

/// <summary>Compares models: by their loss on held-out series if there are any, else by their training loss.</summary>
internal sealed record LossGauge(TrainingSet Training, TrainingSet? Validation, int Threads)
{
    public (TModel Model, double Loss) Measure<TModel>(INetwork<TModel> network)
        where TModel : IScorer
    {
        var model = network.Freeze(Training.Sample());
        return (model, (Validation ?? Training).Loss(model, Threads));
    }
}

/// <summary>The best values that a network has had so far.</summary>
/// <param name="values">The network's own, which change in place.</param>
/// <param name="validationLoss">Measures them on held-out series; null to go by the training loss.</param>
internal sealed class Checkpoint(float[] values, Func<double>? validationLoss)
{
    // Validation is a pass over many series, so it comes after every third window only.
    private const int WindowsPerCheck = 3;

    // Training is overfitting once this many checks in a row are this many times the best loss.
    private const int Patience = 15;
    private const double Worse = 1.1;

    private double bestLoss = double.PositiveInfinity;
    private int windows, worseInARow;

    public float[] Best { get; } = [.. values];

    public bool Overfitting => worseInARow >= Patience;

    /// <summary>Called after each window of steps, with its mean training loss.</summary>
    public void Consider(double loss)
    {
        if (validationLoss is not null)
        {
            if (++windows % WindowsPerCheck != 0)
                return;
            loss = validationLoss();
            worseInARow = loss > Worse * bestLoss ? worseInARow + 1 : 0;
        }

        if (loss >= bestLoss)
            return;
        bestLoss = loss;
        values.CopyTo(Best, 0);
    }

    /// <summary>A new round raises the rate again, so it gets the full patience.</summary>
    public void Forgive() => worseInARow = 0;
}
