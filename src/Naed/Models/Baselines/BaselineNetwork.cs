using TorchSharp;
using static TorchSharp.torch;

namespace Naed;

/// <summary>A baseline while it trains, by ordinary autograd.</summary>
internal sealed class BaselineNetwork : INetwork
{
    private readonly Architecture architecture;
    private readonly BaselineModule module;
    private readonly Tensor[] parameters;
    private readonly (string Name, long[] Shape, int Size)[] layout;

    public BaselineNetwork(Architecture architecture, Device device, Rng rng)
    {
        (this.architecture, module) = (architecture, architecture.Create());
        layout = [.. module.Weights.Select(p => (p.Name, p.Value.shape, (int)p.Value.numel()))];
        StepSizes = [.. layout.SelectMany(part => Enumerable.Repeat(module.IsHeld(part.Name) ? 0f : 1, part.Size))];
        (Values, Decay) = (new float[StepSizes.Length], new float[StepSizes.Length]);
        using (NewDisposeScope())
        {
            using var generator = new Generator((ulong)rng.Below(int.MaxValue));
            Tensor[] first = [.. layout.Select(part => empty(part.Shape, ScalarType.Float32))];
            foreach (var (part, values) in layout.Zip(first))
                module.Initialise(part.Name, values, generator);
            HostMemory.Read(first, Values);
        }

        module.to(device);
        parameters = [.. module.Weights.Select(p => p.Value)];
    }

    public float[] Values { get; }

    public float[] StepSizes { get; }

    public float[] Decay { get; }

    public double Differentiate(Batch batch, Span<float> gradient)
    {
        using var scope = NewDisposeScope();
        HostMemory.Write(Values, parameters);
        var scores = module.call(batch.Signals);
        var classes = tensor(Array.ConvertAll(batch.Classes, k => (long)k), device: scores.device);
        var loss = nn.functional.cross_entropy(scores, classes, label_smoothing: batch.LabelSmoothing);
        HostMemory.Read(autograd.grad([loss], parameters), gradient);
        return loss.item<float>();
    }

    public void Constrain()
    {
    }

    public IFittedModel Freeze(IEnumerable<IReadOnlyList<Signal>> training)
    {
        int end = 0;
        return new Baseline(
            architecture,
            [.. layout.Select(part => new NamedArray(part.Name, part.Shape, Values[end..(end += part.Size)]))]);
    }

    public void Dispose() => module.Dispose();
}
