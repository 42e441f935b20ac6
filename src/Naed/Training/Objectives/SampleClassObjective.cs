using Naed.Data;
using Naed.Dynamics;

namespace Naed.Training;

/// <summary>
/// A class for each sample: the mean cross-entropy of those that have one. A target's sum is its class's weight.
/// </summary>
internal sealed class SampleClassObjective(IReadOnlyList<string> labels, float[]? weights = null) : IObjective
{
    private const double Balance = 0.75;

    private readonly Func<string, int> indexOf = LabelText.Indexer(labels);
    private readonly ClassObjective ofOne = new(labels);

    public TaskKind Task => TaskKind.Segmentation;

    public IReadOnlyList<string> ScoreNames => ofOne.ScoreNames;

    public bool ScoresAreLogits => true;

    /// <summary>
    /// A class weighs as its share to the power -3/4, so that a rare one is learned, and not announced at every doubt.
    /// </summary>
    public static SampleClassObjective For(SeriesSet data)
    {
        if (data.Labels.Count < 2)
            throw new InputException($"{data.Source}: its labelled samples are all of one class. Training needs at least two.");
        int[] counts = [.. data.ClassCounts().Select(own => own.Count)];
        double unit = counts.Sum(count => (double)count) / counts.Sum(count => Math.Pow(count, 1 - Balance));
        return new(data.Labels, Array.ConvertAll(counts, count => (float)(unit / Math.Pow(count, Balance))));
    }

    public void Encode(Target target, float smoothing, Span<float> encoded)
    {
        encoded.Fill(float.NaN);
        foreach (var span in ((SampleLabels)target).Spans)
        {
            int k = indexOf(span.Label);
            var own = encoded.Slice(span.Start * labels.Count, span.Count * labels.Count);
            for (int i = 0; i < own.Length; i++)
                own[i] = (weights?[k] ?? 1) * ((smoothing / labels.Count) + (i % labels.Count == k ? 1 - smoothing : 0));
        }
    }

    public float Differentiate(Span<float> scores, ReadOnlySpan<float> target)
    {
        float share = 1f / Scored(target), loss = 0;
        Span<float> aim = stackalloc float[labels.Count];
        for (int first = 0; first < scores.Length; first += aim.Length)
        {
            var row = scores.Slice(first, aim.Length);
            float weight = share * Weigh(target.Slice(first, aim.Length), aim);
            loss += weight > 0 ? weight * ofOne.Differentiate(row, aim) : 0;
            foreach (ref float slope in row)
                slope = weight > 0 ? weight * slope : 0;
        }

        return loss;
    }

    public double Loss(ReadOnlySpan<double> scores, ReadOnlySpan<float> target)
    {
        double loss = 0;
        Span<float> aim = stackalloc float[labels.Count];
        for (int first = 0; first < scores.Length; first += aim.Length)
        {
            if (Weigh(target.Slice(first, aim.Length), aim) is > 0 and float weight)
                loss += weight * ofOne.Loss(scores.Slice(first, aim.Length), aim);
        }

        return loss / Scored(target);
    }

    public double Merit(ReadOnlySpan<double> scores, ReadOnlySpan<float> target)
    {
        int right = 0;
        for (int first = 0; first < scores.Length; first += labels.Count)
            right += Softmax.Best(scores.Slice(first, labels.Count)) is >= 0 and int best && target[first + best] > 0 ? 1 : 0;
        return (double)right / Scored(target);
    }

    /// <inheritdoc cref="ClassObjective.Decode"/>
    public Prediction Decode(double[] scores) => ofOne.Decode(scores);

    /// <summary>The weight of a row, NaN if it is not scored; and its probabilities.</summary>
    private static float Weigh(ReadOnlySpan<float> target, Span<float> aim)
    {
        float weight = 0;
        foreach (float part in target)
            weight += part;
        for (int k = 0; k < aim.Length; k++)
            aim[k] = target[k] / weight;
        return weight;
    }

    private int Scored(ReadOnlySpan<float> target) => Math.Max(1, (target.Length - target.Count(float.NaN)) / labels.Count);
}
