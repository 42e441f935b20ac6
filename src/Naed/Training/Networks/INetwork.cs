using Naed.Data;
using Naed.Dynamics;

namespace Naed.Training;

/// <summary>Series for one step. The tensors belong to the current dispose scope.</summary>
/// <param name="Signals">The padded signals, on the network's device.</param>
/// <param name="Targets">[series, scores], or [series, nodes, scores].</param>
/// <param name="Durations">The sum of the steps of each.</param>
internal sealed record Batch(SignalBatch Signals, float[] Targets, float[] Durations)
{
    /// <summary>The loss of one series. Its scores are replaced by the gradient of the batch's mean loss.</summary>
    public float Differentiate(IObjective objective, int series, Span<float> scores)
    {
        float loss = objective.Differentiate(scores, Targets.AsSpan(series * scores.Length, scores.Length));
        foreach (ref float slope in scores)
            slope /= Durations.Length;
        return loss;
    }
}

/// <summary>A model while it trains. To the optimiser it is one vector.</summary>
internal interface INetwork<out TModel> : IDisposable
    where TModel : IScorer
{
    /// <summary>Where its batches must be.</summary>
    TorchSharp.torch.Device Device { get; }

    /// <summary>All coefficients. The optimiser changes them in place.</summary>
    float[] Values { get; }

    /// <summary>For each coefficient, a multiple of the learning rate; 0 holds it.</summary>
    float[] StepSizes { get; }

    /// <summary>For each coefficient, its decoupled weight decay.</summary>
    float[] Decay { get; }

    /// <summary>The mean loss, and its gradient if that is finite.</summary>
    double Differentiate(Batch batch, Span<float> gradient);

    /// <summary>Called after each optimiser step.</summary>
    void Constrain();

    /// <summary>The model as it stands, independent of this network.</summary>
    /// <param name="training">Training signals in batches, for statistics that training took from each batch.</param>
    TModel Freeze(IEnumerable<IReadOnlyList<Signal>> training);
}
