using Naed.Data;

namespace Naed.Training;

/// <summary>What a model answers.</summary>
internal interface ITask
{
    /// <summary>
    /// Where it is one of each sample, all scores and targets are [samples, scores], and NaN in a target is not scored.
    /// </summary>
    TaskKind Task { get; }

    /// <summary>The name of each score, such as a class.</summary>
    IReadOnlyList<string> ScoreNames { get; }
}

/// <summary>
/// What a model is trained for. It turns targets into numbers, and says how good scores are. The trainer, pruning and
/// validation know no more of a task than this.
/// </summary>
internal interface IObjective : ITask
{
    /// <summary>Whether only the differences between scores matter, and their scale sets how sure a prediction is.</summary>
    bool ScoresAreLogits { get; }

    /// <summary>
    /// One number for each score. Smoothing, from 0 to 1, makes the target less certain where that has a meaning.
    /// </summary>
    void Encode(Target target, float smoothing, Span<float> encoded);

    /// <summary>The loss of one series. The scores are replaced by its gradient.</summary>
    float Differentiate(Span<float> scores, ReadOnlySpan<float> target);

    /// <summary>The same loss in double precision, for comparing models.</summary>
    double Loss(ReadOnlySpan<double> scores, ReadOnlySpan<float> target);

    /// <summary>What validation averages; higher is better. It is finite for scores that are not.</summary>
    double Merit(ReadOnlySpan<double> scores, ReadOnlySpan<float> target);
}
