using Naed.Basics;
using Naed.Data;
using Naed.Dynamics;
using Naed.Modules;
using TorchSharp;
using static TorchSharp.torch;

namespace Naed.Training;

/// <summary>A baseline while it trains, by ordinary autograd.</summary>
internal sealed class BaselineNetwork : INetwork<Baseline>
{
    private readonly Architecture architecture;
    private readonly IObjective objective;
    private readonly BaselineModule module;
    private readonly Tensor[] parameters;
    private readonly (string Name, long[] Shape, int Size)[] layout;

    public BaselineNetwork(Architecture architecture, IObjective objective, Device device, Rng rng)
    {
        (this.architecture, this.objective, module) = (architecture, objective, architecture.Create());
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

        module.to(Device = device);
        parameters = [.. module.Weights.Select(p => p.Value)];
    }

    public Device Device { get; }

    public float[] Values { get; }

    public float[] StepSizes { get; }

    public float[] Decay { get; }

    public double Differentiate(Batch batch, Span<float> gradient)
    {
        using var scope = NewDisposeScope();
        HostMemory.Write(Values, parameters);
        var scores = module.call(batch.Signals);
        var slopes = empty(scores.shape, ScalarType.Float32, CPU);
        HostMemory.Read([scores], slopes.Floats());
        double loss = 0;
        for (int s = 0, width = batch.Targets.Length / batch.Durations.Length; s < batch.Durations.Length; s++)
            loss += batch.Differentiate(objective, s, slopes.Floats().Slice(s * width, width));
        HostMemory.Read(autograd.grad([scores], parameters, [slopes.to(scores.device)]), gradient);
        return loss / batch.Durations.Length;
    }

    public void Constrain()
    {
    }

    public Baseline Freeze(IEnumerable<IReadOnlyList<Signal>> training)
    {
        int end = 0;
        return new Baseline(
            architecture,
            [.. layout.Select(part => new NamedArray(part.Name, part.Shape, Values[end..(end += part.Size)]))]);
    }

    public void Dispose() => module.Dispose();
}
