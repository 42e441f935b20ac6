namespace Naed;

internal static class BlockRanking
{
    public static bool IsPossible(Classifier classifier, SeriesSet data) =>
        data.All(series => series.Label is not null)
        && data.Labels.IntersectBy(classifier.Labels.Select(Label.Key), Label.Key).Count() > 1;

    public static IReadOnlyDictionary<string, IReadOnlyList<BlockContribution>> Of(Classifier classifier, SeriesSet data)
    {
        Classifier.RequireLabels(data);
        data = DataMatch.Aligned(data, classifier.Preprocessing.Channels);
        var known = classifier.Labels.ToDictionary(Label.Key);
        var usable = data.Where(s => known.ContainsKey(Label.Key(s.Label!))).ToList();
        if (!IsPossible(classifier, data))
            throw new InputException($"{data.Source}: ranking blocks needs series of at least two of the model's classes.");

        var bank = classifier.Equations.Bank;
        var set = new TrainingSet(new SeriesSet(usable), classifier.Labels, classifier.Preprocessing);
        double[][] logits = Contributions.Of(bank, set.Features(bank, Environment.ProcessorCount), [.. set.SampleClasses]);
        return set.Classes
            .Distinct()
            .Order()
            .ToDictionary(
                k => classifier.Labels[k],
                IReadOnlyList<BlockContribution> (k) =>
                    [
                        .. bank.Blocks
                            .Select((block, g) => new BlockContribution(block.Number, logits[g][k]))
                            .OrderByDescending(c => c.Logits),
                    ]);
    }
}
