using Naed.Data;
using Naed.Training;

namespace Naed.Analysis;

internal static class BlockRanking
{
    public static bool IsPossible(FittedModel model, SeriesSet data) =>
        data.All(series => series.Label is not null) && KnownClasses(model, data).Count() > 1;

    public static IReadOnlyDictionary<string, IReadOnlyList<BlockContribution>> Of(FittedModel model, SeriesSet data, int threads)
    {
        data = model.Aligned(data.For(TaskKind.Classification));
        if (!IsPossible(model, data))
            throw new InputException($"{data.Source}: ranking blocks needs series of at least two of the model's classes.");

        var (bank, labels) = (model.Bank, model.Objective.ScoreNames);
        var parts = bank.Parts();
        var indexOf = LabelText.Indexer(labels);
        var usable = data.With(data.Where(series => indexOf(series.Label!) >= 0));
        double[][] logits = Contributions.Of(bank, new TrainingSet(usable, (IObjective)model.Objective, model.Preprocessing),
            threads);
        IReadOnlyList<BlockContribution> Ranked(int k) =>
            [.. parts.Select((part, g) => new BlockContribution(part.Number, logits[g][k])).OrderByDescending(own => own.Logits)];
        return KnownClasses(model, data).Order().ToDictionary(k => labels[k], Ranked);
    }

    private static IEnumerable<int> KnownClasses(FittedModel model, SeriesSet data) =>
        data.Labels.Select(LabelText.Indexer(model.Objective.ScoreNames)).Where(k => k >= 0).Distinct();
}
