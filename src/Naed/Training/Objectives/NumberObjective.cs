using Naed.Basics;
using Naed.Data;

namespace Naed.Training;

/// <summary>Numbers, for each series or each sample: half the mean squared error of the scaled targets.</summary>
/// <param name="Task">Regression or simulation.</param>
/// <param name="ScoreNames">The targets.</param>
/// <param name="Scalings">From each target to its score.</param>
/// <param name="Means">Of the training data: what a model must beat.</param>
/// <param name="WarmUp">The first samples of a recording, which may tell its initial state and are not scored.</param>
internal sealed record NumberObjective(
    TaskKind Task, IReadOnlyList<string> ScoreNames, IReadOnlyList<Scaling> Scalings, IReadOnlyList<double> Means, int WarmUp = 0)
    : IObjective
{
    public bool ScoresAreLogits => false;

    public static NumberObjective For(SeriesSet data, int warmUp)
    {
        var targets = NumericTargets.AsChannels(data);
        List<Scaling> scalings = [];
        List<double> means = [];
        foreach (var (k, name) in data.TargetNames.Index())
        {
            double[] known = [.. targets.SelectMany(one => one.WithChannels([k]).Values.ToArray()).Where(double.IsFinite)];
            var (mean, deviation) = ChannelMath.Moments(known);
            if (!(deviation > 1e-12 * Math.Abs(mean)) || !double.IsNormal(deviation))
            {
                throw new InputException(
                    $"{data.Source}: the target {Wording.Quote(name)} never changes, so there is nothing to learn. " +
                    "Check its column.");
            }

            scalings.Add(data.Task == TaskKind.Simulation ? PreprocessingFit.AboutZero([known]) : new(mean, deviation));
            means.Add(mean);
        }

        return new(data.Task, data.TargetNames, scalings, means, warmUp);
    }

    public void Encode(Target target, float smoothing, Span<float> encoded)
    {
        ReadOnlySpan<double> values = target is SeriesNumber one ? [one.Value] : ((SampleNumbers)target).Values.Span;
        for (int i = 0; i < encoded.Length; i++)
            encoded[i] = (float)Scalings[i % Scalings.Count].Apply(values[i]);
    }

    public float Differentiate(Span<float> scores, ReadOnlySpan<float> target)
    {
        float share = 1f / Math.Max(1, target.Length - target.Count(float.NaN)), loss = 0;
        for (int i = 0; i < scores.Length; i++)
        {
            float error = float.IsNaN(target[i]) ? 0 : scores[i] - target[i];
            (loss, scores[i]) = (loss + (share * error * error / 2), share * error);
        }

        return loss;
    }

    public double Loss(ReadOnlySpan<double> scores, ReadOnlySpan<float> target)
    {
        double sum = 0;
        for (int i = 0; i < scores.Length; i++)
            sum += float.IsNaN(target[i]) ? 0 : (scores[i] - target[i]) * (scores[i] - target[i]);
        return sum / 2 / Math.Max(1, target.Length - target.Count(float.NaN));
    }

    /// <summary>Its mean is R squared.</summary>
    public double Merit(ReadOnlySpan<double> scores, ReadOnlySpan<float> target) =>
        1 - double.MinNumber(2 * Loss(scores, target), 1e6);

    /// <summary>The scores become numbers in the targets' units; NaN where the solution blew up.</summary>
    public double[] Decode(double[] scores)
    {
        for (int i = 0; i < scores.Length; i++)
        {
            var (centre, scale) = Scalings[i % Scalings.Count];
            scores[i] = double.IsFinite(scores[i]) ? centre + (scale * scores[i]) : double.NaN;
        }

        return scores;
    }
}
