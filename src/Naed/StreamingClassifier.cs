using Naed.Basics;
using Naed.Dynamics;
using Naed.Training;

namespace Naed;

/// <summary>
/// Classifies one signal as its samples arrive. At any moment it says what <see cref="Classifier.Predict(Series)"/> would of
/// the samples since the last reset. It needs constant memory and no libtorch, and is for one thread at a time.
/// </summary>
public sealed class StreamingClassifier
{
    private readonly FittedModel model;
    private readonly ClassObjective objective;
    private readonly Stepper stepper;
    private readonly float[] features;

    internal StreamingClassifier(FittedModel model, ClassObjective objective) =>
        (this.model, this.objective, stepper, features) = (
            model,
            objective,
            model.CreateStepper(),
            new float[model.Bank.FeatureCount]);

    /// <summary>The number of samples since the last reset.</summary>
    public long Samples => stepper.Samples;

    /// <summary>
    /// Takes a sample that comes one typical interval of the training data after the last. It allocates nothing.
    /// </summary>
    /// <param name="values">One finite value for each of <see cref="TrainedModel.ChannelNames"/>.</param>
    public void Push(ReadOnlySpan<double> values) =>
        Push(Samples == 0 ? 0 : stepper.Time + (model.Preprocessing.Step / model.Preprocessing.TimeScale), values);

    /// <summary>Takes a sample with its time. It allocates nothing.</summary>
    /// <param name="time">In the unit of the training data, and later than the last.</param>
    /// <param name="values">One finite value for each of <see cref="TrainedModel.ChannelNames"/>.</param>
    /// <exception cref="InputException">The sample is refused, and the stream is as it was.</exception>
    public void Push(double time, ReadOnlySpan<double> values)
    {
        int channels = model.Preprocessing.Channels.Count;
        if (values.Length != channels)
        {
            throw new InputException(
                $"The sample has {Wording.Count(values.Length, "value")}. Give one for each of {channels} channels.");
        }

        if (!System.Numerics.Tensors.TensorPrimitives.IsFiniteAll(values))
        {
            throw new InputException(
                "The sample has a value that is not finite. Leave the sample out, or repeat the last value.");
        }

        if (!double.IsFinite(time) || (Samples > 0 && time <= stepper.Time))
        {
            throw new InputException(
                "The sample's time is not finite, or not later than the last. Give increasing times, or reset.");
        }

        stepper.Push(time, values);
    }

    /// <summary>Writes the present probability of each of <see cref="Classifier.Labels"/>. It allocates nothing.</summary>
    /// <returns>The index of the most probable label, or -1 if the solution has blown up.</returns>
    /// <exception cref="InputException">There is no sample yet.</exception>
    public int GetProbabilities(Span<double> probabilities)
    {
        if (probabilities.Length != objective.ScoreNames.Count)
        {
            throw new InputException(
                $"There is room for {probabilities.Length} probabilities. Give one for each of the model's labels.");
        }

        Score(probabilities);
        return Softmax.Apply(probabilities);
    }

    /// <summary>The present label and probabilities.</summary>
    /// <exception cref="InputException">There is no sample yet.</exception>
    public Prediction Predict()
    {
        double[] scores = new double[objective.ScoreNames.Count];
        Score(scores);
        return objective.Decode(scores);
    }

    /// <summary>Forgets all samples, for the next signal or window.</summary>
    public void Reset() => stepper.Reset();

    private void Score(Span<double> scores)
    {
        if (Samples == 0)
            throw new InputException("The stream has no sample yet. Push one first.");
        stepper.Read(features);
        model.Bank.Score(features, scores);
    }
}
