using TorchSharp.Modules;
using static TorchSharp.torch;

namespace Naed;

/// <summary>How the optimiser treats one parameter.</summary>
/// <param name="Parameter">The parameter.</param>
/// <param name="StepSizes">For each entry, a multiple of the learning rate; 0 holds the entry. Null for 1 throughout.</param>
/// <param name="Decay">Decoupled weight decay.</param>
internal sealed record Trainable(Parameter Parameter, float[]? StepSizes = null, double Decay = 0);

/// <summary>A model while it trains: maps a batch to class scores, [series, classes].</summary>
internal abstract class Network(string name) : nn.Module<SignalBatch, Tensor>(name)
{
    public virtual IEnumerable<Trainable> Trainables => parameters().Select(parameter => new Trainable(parameter));

    /// <summary>Called after each optimiser step, with gradients off.</summary>
    public virtual void Constrain()
    {
    }

    /// <summary>The model as it stands, independent of this module.</summary>
    /// <param name="training">Training signals in batches, for statistics that training took from each batch.</param>
    public abstract IFittedModel Freeze(IEnumerable<IReadOnlyList<Signal>> training);
}
