using static TorchSharp.torch;

namespace Naed;

/// <summary>Endless mini-batches: one shuffled pass after another.</summary>
internal sealed class BatchSampler(TrainingSet data, Recipe recipe, Rng rng)
{
    private int[] order = [];
    private int position;

    /// <summary>The tensors belong to the current dispose scope.</summary>
    public (SignalBatch Signals, Tensor Classes) Next(Device device)
    {
        int size = recipe.BatchSize;
        var signals = new Signal[size];
        long[] classes = new long[size];
        for (int s = 0; s < size; s++)
        {
            if (position == order.Length)
                (order, position) = (rng.Permutation(data.Count), 0);
            int index = order[position++];
            (signals[s], classes[s]) = (data[index], data.Classes[index]);
        }

        int length = signals.Max(s => s.Length), row = length * data.Inputs;
        Tensor steps = empty([size, length], ScalarType.Float32), values = empty([size, length, data.Inputs], ScalarType.Float32);
        Span<float> allSteps = FusedSolver.Floats(steps), allValues = FusedSolver.Floats(values);
        for (int s = 0; s < size; s++)
        {
            Span<float> ownSteps = allSteps.Slice(s * length, length), ownValues = allValues.Slice(s * row, row);
            signals[s].Pad(ownSteps, ownValues);
            recipe.Augmentation?.Apply(ownSteps[..signals[s].Length], ownValues[..signals[s].Values.Length], rng);
        }

        return (SignalBatch.FromSteps(values.to(device), steps.to(device)), tensor(classes, device: device));
    }
}
