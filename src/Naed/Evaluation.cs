namespace Naed;

/// <summary>
/// How a classifier did on labelled data. A class unseen in training, or a solution that blew up, counts as wrong.
/// </summary>
[TypeFormatterSource(typeof(NotebookFormatter))]
public sealed class Evaluation : IDisplayable
{
    // Bounds the loss of a class that was given no probability.
    private const double SmallestProbability = 1e-15;

    internal Evaluation(
        IReadOnlyList<string> known,
        SeriesSet data,
        IReadOnlyList<Prediction> predictions,
        IEnumerable<string> doubts)
    {
        Labels = [.. known.Concat(data.Labels).DistinctBy(Label.Key)];
        var byKey = Labels.Index().ToDictionary(label => Label.Key(label.Item), label => label.Index);
        var indices = known.Union(data.Labels).ToDictionary(label => label, label => byKey[Label.Key(label)]);
        int[][] confusion = [.. Labels.Select(_ => new int[known.Count])];
        int[] totals = new int[Labels.Count];
        foreach (var (series, prediction) in data.Zip(predictions))
        {
            int truth = indices[series.Label!];
            totals[truth]++;
            if (prediction.Label is not null)
                confusion[truth][indices[prediction.Label]]++;
            LogLoss -= Math.Log(Math.Max(prediction.Probabilities.ElementAtOrDefault(truth), SmallestProbability)) / data.Count;
        }

        double Correct(int k) => confusion[k].ElementAtOrDefault(k);
        int[] present = [.. Enumerable.Range(0, Labels.Count).Where(k => totals[k] > 0)];
        Accuracy = present.Sum(Correct) / data.Count;
        BalancedAccuracy = present.Average(k => Correct(k) / totals[k]);
        Confusion = confusion;

        List<string> warnings = [.. doubts];
        if (Labels.Count > known.Count)
        {
            warnings.Add(
                $"{data.Source}: {totals.Skip(known.Count).Sum()} series have labels that the model was not trained on "
                    + $"({string.Join(", ", Labels.Skip(known.Count).Take(10))}); they count as wrong.");
        }

        if (predictions.Count(p => p.Label is null) is > 0 and int blownUp)
            warnings.Add($"{data.Source}: the solution blew up for {blownUp} series; they count as wrong.");
        Warnings = warnings;
    }

    /// <summary>The fraction of series classified correctly.</summary>
    public double Accuracy { get; }

    /// <summary>The mean of the accuracies of the classes that occur in the data.</summary>
    public double BalancedAccuracy { get; }

    /// <summary>The mean of -ln p(true class), with p at least 1e-15.</summary>
    public double LogLoss { get; }

    /// <summary>The classifier's labels, then any others in the data.</summary>
    public IReadOnlyList<string> Labels { get; }

    /// <summary>Counts by [true class][predicted class], in the order of <see cref="Labels"/>.</summary>
    public IReadOnlyList<IReadOnlyList<int>> Confusion { get; }

    /// <summary>Unseen labels, solutions that blew up, and channels or times unlike those of the training data.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal Grid ConfusionTable =>
        new(
            ["true \\ predicted", .. Labels.Take(Confusion[0].Count)],
            Labels.Zip(Confusion, (label, row) => row.Select(count => $"{count}").Prepend(label)));

    /// <summary>The three figures.</summary>
    public override string ToString() =>
        $"accuracy {Digits.Fixed(Accuracy)}, balanced accuracy {Digits.Fixed(BalancedAccuracy)}, " +
        $"log loss {Digits.Fixed(LogLoss)}";

    string IDisplayable.ToHtml() =>
        string.Concat(Warnings.Prepend(ToString()).Select(line => $"<p>{Escape.Html(line)}</p>\n")) + ConfusionTable.ToHtml();
}
