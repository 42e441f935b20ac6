namespace Naed;

/// <summary>Series for one step. The tensors belong to the current dispose scope.</summary>
/// <param name="Signals">The padded signals, on the network's device.</param>
/// <param name="Classes">The class index of each.</param>
/// <param name="Durations">The sum of the steps of each.</param>
/// <param name="LabelSmoothing">The share of each target that is spread over all classes.</param>
internal sealed record Batch(SignalBatch Signals, int[] Classes, float[] Durations, double LabelSmoothing);

/// <summary>A model while it trains. To the optimiser it is one vector.</summary>
internal interface INetwork : IDisposable
{
    /// <summary>All coefficients. The optimiser changes them in place.</summary>
    float[] Values { get; }

    /// <summary>For each coefficient, a multiple of the learning rate; 0 holds it.</summary>
    float[] StepSizes { get; }

    /// <summary>For each coefficient, its decoupled weight decay.</summary>
    float[] Decay { get; }

    /// <summary>The mean cross-entropy, and its gradient if that is finite.</summary>
    double Differentiate(Batch batch, Span<float> gradient);

    /// <summary>Called after each optimiser step.</summary>
    void Constrain();

    /// <summary>The model as it stands, independent of this network.</summary>
    /// <param name="training">Training signals in batches, for statistics that training took from each batch.</param>
    IFittedModel Freeze(IEnumerable<IReadOnlyList<Signal>> training);
}
