using Naed.Data;
using Naed.Training;

namespace Naed.Analysis;

/// <summary>
/// How much of what a model does on some data would hold on new data. Each answer is computed only if it is asked for.
/// </summary>
/// <param name="model">The model.</param>
/// <param name="data">Aligned.</param>
/// <param name="examples">Some of the data with one target for each series.</param>
/// <param name="threads">The most threads to use.</param>
internal sealed class HeldOutSkill(FittedModel model, SeriesSet data, Func<SeriesSet> examples, int threads)
{
    /// <summary>Below this <see cref="Scorecard.Skill"/>, only a sure validation counts as better than chance.</summary>
    public const double Slight = 0.2;

    private readonly bool hasTargets = Tasks.CanScore(data, model.Task), isUnseen = model.TrainedOn?.ShareOf(data) == 0;
    private (Validation? Value, bool IsKnown) standIn;
    private double? recalled;

    /// <summary>Whether the model's own validation shows next to nothing.</summary>
    public bool IsAtChance => model.Validation is { BeatsChance: false } own && !(own.Scores.Skill > Slight);

    /// <summary>Whether chance can be ruled out. Without any targets there is nothing to doubt.</summary>
    public bool IsShown => Validation?.BeatsChance ?? !hasTargets;

    /// <summary>Whether held-out data went well, however little of it there was.</summary>
    public bool IsLikely => Validation?.Scores.Skill > 0.5;

    /// <summary>The part of the model's skill on this data that is only its memory of it, from 0 to 1.</summary>
    public double Recalled => recalled ??= isUnseen || !hasTargets || Validation is not { } held
        ? 0
        : Math.Clamp(double.MaxNumber(0, 1 - (held.Scores.Skill / Scoring.Of(model, data, threads).Skill)), 0, 1);

    // Without a validation, data that the model has not seen can stand in. Failing that, a quick model of the same data tells
    // how much there is to learn.
    private Validation? Validation => model.Validation ?? (standIn.IsKnown ? standIn : standIn = (StandIn(), true)).Value;

    private Validation? StandIn()
    {
        try
        {
            return !hasTargets ? null
                : isUnseen ? CrossValidation.OfUnseen(model, data, threads)
                : CrossValidation.Run(examples(), new() { Model = "wide:32", Threads = threads }, 3, null, default);
        }
        catch (InputException)
        {
            return null;
        }
    }
}
