using System.Runtime.CompilerServices;
using Naed.Data;
using Naed.Dynamics;
using Naed.Front;
using Naed.Training;

namespace Naed;

/// <summary>
/// Labels samples as they arrive, as <see cref="Segmenter.Predict"/> would. It runs for ever in constant memory, allocates
/// nothing for a sample, needs no libtorch, and is for one thread at a time.
/// </summary>
public sealed class StreamingSegmenter
{
    private readonly Preprocessing preprocessing;
    private readonly CausalInputs inputs;
    private readonly FadingState state;
    private readonly double[] before;
    private readonly float[] node;
    private readonly int channels, classes;
    private double lastTime;

    internal StreamingSegmenter(FittedModel model)
    {
        (preprocessing, inputs, state) = (model.Preprocessing, new(model.Preprocessing), new(model.Bank));
        (before, node) = (new double[model.Bank.Inputs], new float[model.Bank.Inputs]);
        (channels, classes) = (preprocessing.Channels.Count, model.Bank.ScoreCount);
    }

    /// <inheritdoc cref="StreamingClassifier.Samples"/>
    public long Samples { get; private set; }

    /// <summary>Takes a sample that comes one typical interval of the training data after the last.</summary>
    /// <inheritdoc cref="Push(double, ReadOnlySpan{double}, Span{double})"/>
    public int Push(ReadOnlySpan<double> values, Span<double> probabilities) =>
        Advance(
            Samples == 0 ? 0 : lastTime + (preprocessing.Step / preprocessing.TimeScale),
            preprocessing.Step,
            values,
            probabilities);

    /// <summary>Takes a sample with its time, and answers for it.</summary>
    /// <param name="time">In the unit of the training data, and later than the last.</param>
    /// <param name="values">One for each of <see cref="TrainedModel.ChannelNames"/>. NaN repeats the last value.</param>
    /// <param name="probabilities">Gets one for each of <see cref="Segmenter.Labels"/>.</param>
    /// <returns>The index of the most probable label, or -1 if the solution has blown up.</returns>
    /// <exception cref="InputException">The sample is refused, and the stream is as it was.</exception>
    public int Push(double time, ReadOnlySpan<double> values, Span<double> probabilities) =>
        Advance(time, preprocessing.Span(0, SampleChecks.Elapsed(time, Samples == 0 ? null : lastTime)), values, probabilities);

    /// <summary>Forgets all samples, for the next recording.</summary>
    public void Reset() => Samples = 0;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Advance(double time, double span, ReadOnlySpan<double> values, Span<double> probabilities)
    {
        SampleChecks.Values(values, channels, "channel");
        if (probabilities.Length != classes)
        {
            throw new InputException(
                $"There is room for {probabilities.Length} probabilities. Give one for each of the model's labels.");
        }
        span = Samples == 0 ? 0 : span;
        int parts = Samples == 0 ? 1 : (int)Math.Min(preprocessing.Parts(span), SolverGrid.MaxSteps);
        inputs.Values.CopyTo(before);
        inputs.Take(span, values);
        var now = inputs.Values;
        for (int part = 1; part <= parts; part++)
        {
            for (int i = 0; i < node.Length; i++)
                node[i] = (float)(part == parts ? now[i] : double.Lerp(before[i], now[i], (double)part / parts));
            state.Step((float)(span / parts), node);
        }

        (lastTime, Samples) = (time, Samples + 1);
        state.Score(node, probabilities);
        return Softmax.Apply(probabilities);
    }
}
