using Naed.Basics;
using Naed.Data;
using Naed.Modules;
using static TorchSharp.torch;

namespace Naed.Training;

/// <summary>Endless mini-batches: one shuffled pass after another.</summary>
internal sealed class BatchSampler(TrainingSet data, Recipe recipe, Device device, Rng rng)
{
    private readonly float[]? table = data.TargetTable((float)recipe.LabelSmoothing);
    private int[] order = [];
    private int position;

    public Batch Next()
    {
        int size = recipe.BatchSize, length = 0;
        var signals = new Signal[size];
        int[] drawn = new int[size];
        float[] durations = new float[size];
        for (int s = 0; s < size; s++)
        {
            if (position == order.Length)
                (order, position) = (Shuffled(), 0);
            signals[s] = data[drawn[s] = order[position++]];
            length = Math.Max(length, signals[s].Length);
        }

        int width = data.TargetSize(length);
        float[] targets = new float[size * width];
        for (int s = 0; s < size; s++)
        {
            if (table is null)
                data.Encode(drawn[s], (float)recipe.LabelSmoothing, targets.AsSpan(s * width, width));
            else
                Array.Copy(table, drawn[s] * width, targets, s * width, width);
        }

        int row = length * data.Inputs;
        Tensor steps = empty([size, length], ScalarType.Float32), values = empty([size, length, data.Inputs], ScalarType.Float32);
        Span<float> allSteps = steps.Floats(), allValues = values.Floats();
        for (int s = 0; s < size; s++)
        {
            Span<float> ownSteps = allSteps.Slice(s * length, length), ownValues = allValues.Slice(s * row, row);
            signals[s].Pad(ownSteps, ownValues);
            recipe.Augmentation?.Apply(ownSteps[..signals[s].Length], ownValues[..signals[s].Values.Length], rng);
            durations[s] = System.Numerics.Tensors.TensorPrimitives.Sum(ownSteps);
        }

        return new(SignalBatch.FromSteps(values.to(device), steps.to(device)), targets, durations);
    }

    private int[] Shuffled()
    {
        int[] all = rng.Permutation(data.Count);
        int pool = recipe.SortedBatches * recipe.BatchSize;

        // What does not fill a pool sits this pass out.
        return recipe.SortedBatches == 1 || all.Length < pool
            ? all
            : [.. all.Chunk(pool).Take(all.Length / pool).SelectMany(own => own.OrderBy(data.LengthOf))];
    }
}
