using TorchSharp.Modules;
using static TorchSharp.torch;

namespace Naed.Modules;

/// <summary>Maps a batch to class scores, [series, classes].</summary>
internal abstract class BaselineModule(string name) : nn.Module<SignalBatch, Tensor>(name)
{
    /// <summary>The parameters in the order of their names, which the model file relies on.</summary>
    public (string Name, Parameter Value)[] Weights => [.. named_parameters().OrderBy(p => p.name, StringComparer.Ordinal)];

    /// <summary>Whether it gives [series, samples, scores] instead.</summary>
    public bool EachSample { get; set; }

    /// <summary>Whether a parameter stays at its first value.</summary>
    public virtual bool IsHeld(string parameter) => false;

    /// <summary>
    /// Sets one parameter to its first value, with gradients off. By default weights are U[-1, 1] / sqrt(inputs).
    /// </summary>
    public virtual void Initialise(string parameter, Tensor values, Generator generator)
    {
        double size = values.dim() == 1 ? 0 : 1 / Math.Sqrt(values.shape[1]);
        values.uniform_(-size, size, generator);
    }

    /// <summary>What is read out of [samples, series, units]: each series' own last sample, or all of them.</summary>
    protected Tensor Seen(Tensor states, SignalBatch batch) => EachSample
        ? states.transpose(0, 1)
        : states.gather(0, batch.Steps.gt(Scalars.Constant(0)).sum(1).view(1, -1, 1).expand(1, -1, states.shape[2])).squeeze(0);
}
