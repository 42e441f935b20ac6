using Naed.Basics;
using Naed.Data;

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
        var knownIndex = LabelText.Indexer(known);
        Labels = [.. known, .. data.Labels.Where(label => knownIndex(label) < 0)];
        var indexOf = LabelText.Indexer(Labels);
        int[][] confusion = [.. Labels.Select(_ => new int[known.Count])];
        int[] totals = new int[Labels.Count];
        foreach (var (series, prediction) in data.Zip(predictions))
        {
            int truth = indexOf(series.Label!);
            totals[truth]++;
            if (prediction.Label is not null)
                confusion[truth][indexOf(prediction.Label)]++;
            LogLoss -= Math.Log(Math.Max(prediction.Probabilities.ElementAtOrDefault(truth), SmallestProbability)) / data.Count;
        }

        double Correct(int k) => confusion[k].ElementAtOrDefault(k);
        int[] present = [.. Enumerable.Range(0, Labels.Count).Where(k => totals[k] > 0)];
        Accuracy = present.Sum(Correct) / data.Count;
        BalancedAccuracy = present.Average(k => Correct(k) / totals[k]);
        Confusion = confusion;
        Counts = totals;
        Recall = [.. Labels.Select((_, k) => Correct(k) / totals[k])];
        Precision = [.. Labels.Select((_, k) => Correct(k) / confusion.Sum(row => row.ElementAtOrDefault(k)))];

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

    /// <summary>For each of <see cref="Labels"/>, the share of its series that were found; NaN if it has none.</summary>
    public IReadOnlyList<double> Recall { get; }

    /// <summary>For each of <see cref="Labels"/>, the share of its predictions that were right; NaN if it has none.</summary>
    public IReadOnlyList<double> Precision { get; }

    /// <summary>Unseen labels, solutions that blew up, and channels, values or times unlike those of the training data.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The number of series of each label.</summary>
    internal IReadOnlyList<int> Counts { get; }

    internal TextTable ClassTable => new(
        ["class", "series", "recall", "precision"],
        Labels.Select((label, k) => new[] { label, $"{Counts[k]}", Share(Recall[k]), Share(Precision[k]) }));

    internal TextTable ConfusionTable =>
        new(
            ["true \\ predicted", .. Labels.Take(Confusion[0].Count)],
            Labels.Zip(Confusion, (label, row) => row.Select(count => $"{count}").Prepend(label)));

    /// <summary>The three figures.</summary>
    public override string ToString() =>
        $"accuracy {Digits.Fixed(Accuracy)}, balanced accuracy {Digits.Fixed(BalancedAccuracy)}, " +
        $"log loss {Digits.Fixed(LogLoss)}";

    string IDisplayable.ToHtml() =>
        string.Concat(Warnings.Prepend(ToString()).Select(line => $"<p>{Escape.Html(line)}</p>\n")) + ClassTable.ToHtml()
        + ConfusionTable.ToHtml();

    private static string Share(double value) => double.IsNaN(value) ? "-" : Digits.Fixed(value, 3);
}
