using System.Runtime.CompilerServices;
using Naed.Data;
using Naed.Dynamics;

namespace Naed.Training;

/// <summary>One class for each series: softmax, cross-entropy and accuracy.</summary>
internal sealed class ClassObjective(IReadOnlyList<string> labels) : IObjective
{
    private readonly Func<string, int> indexOf = LabelText.Indexer(labels);

    public TaskKind Task => TaskKind.Classification;

    public IReadOnlyList<string> ScoreNames { get; } = [.. labels];

    public bool ScoresAreLogits => true;

    /// <summary>For the classes of some training data.</summary>
    public static ClassObjective For(SeriesSet data)
    {
        return data.Labels.Count > 1 ? new(data.Labels) : throw new InputException(
            $"{data.Source}: every series has the label '{data.Labels[0]}'. Training needs at least two classes." +
            (FileList.IsMany(data.Source) ? " If they are in the files' names, give a pattern with {label}." : ""));
    }

    public void Encode(Target target, float smoothing, Span<float> encoded)
    {
        encoded.Fill(smoothing / encoded.Length);
        encoded[indexOf(((ClassLabel)target).Name)] += 1 - smoothing;
    }

    // The loss is ln sum exp(z) - target . z, and its gradient softmax(z) - target.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float Differentiate(Span<float> scores, ReadOnlySpan<float> target)
    {
        float top = float.NegativeInfinity, total = 0, loss = 0;
        foreach (float score in scores)
            top = MathF.Max(top, score);
        for (int k = 0; k < scores.Length; k++)
        {
            loss -= target[k] * (scores[k] - top);
            total += scores[k] = MathF.Exp(MathF.Max(scores[k] - top, -40));
        }

        for (int k = 0; k < scores.Length; k++)
            scores[k] = (scores[k] / total) - target[k];
        return loss + MathF.Log(total);
    }

    public double Loss(ReadOnlySpan<double> scores, ReadOnlySpan<float> target)
    {
        double loss = Softmax.LogSumExp(scores);
        for (int k = 0; k < scores.Length; k++)
            loss -= target[k] * scores[k];
        return loss;
    }

    public double Merit(ReadOnlySpan<double> scores, ReadOnlySpan<float> target) =>
        Softmax.Best(scores) is >= 0 and int best ? target[best] : 0;

    /// <summary>The scores become the prediction's probabilities.</summary>
    public Prediction Decode(double[] scores) =>
        new(Softmax.Apply(scores) is >= 0 and int best ? ScoreNames[best] : null, scores.AsReadOnly());
}
