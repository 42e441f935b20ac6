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
        IReadOnlyList<string> known, SeriesSet data, IReadOnlyList<Prediction> predictions, IEnumerable<string> doubts)
        : this(known, data, data.Select(series => series.Label!).Zip(predictions), doubts) { }

    /// <summary>Of series or of samples, as the data has its labels.</summary>
    internal Evaluation(
        IReadOnlyList<string> known,
        SeriesSet data,
        IEnumerable<(string Truth, Prediction Answer)> answers,
        IEnumerable<string> doubts)
    {
        var knownIndex = LabelText.Indexer(known);
        (Labels, Unit) = (
            [.. known, .. data.Labels.Where(label => knownIndex(label) < 0)], data.Task.IsEachSample() ? "samples" : "series");
        var indexOf = LabelText.Indexer(Labels);
        int[][] confusion = [.. Labels.Select(_ => new int[known.Count])];
        int[] totals = new int[Labels.Count];
        int count = data.ClassCounts().Sum(own => own.Count), blownUp = 0;
        foreach (var (label, prediction) in answers)
        {
            int truth = indexOf(label);
            totals[truth]++;
            if (prediction.Label is not null)
                confusion[truth][indexOf(prediction.Label)]++;
            else
                blownUp++;
            LogLoss -= Math.Log(Math.Max(prediction.Probabilities.ElementAtOrDefault(truth), SmallestProbability)) / count;
        }

        double Correct(int k) => confusion[k].ElementAtOrDefault(k);
        int[] present = [.. Enumerable.Range(0, Labels.Count).Where(k => totals[k] > 0)];
        Accuracy = present.Sum(Correct) / count;
        BalancedAccuracy = present.Average(k => Correct(k) / totals[k]);
        Confusion = confusion;
        Counts = totals;
        Recall = [.. Labels.Select((_, k) => Correct(k) / totals[k])];
        Precision = [.. Labels.Select((_, k) => Correct(k) / confusion.Sum(row => row.ElementAtOrDefault(k)))];

        F1 = [.. Labels.Select((_, k) => 2 * Correct(k) / (totals[k] + confusion.Sum(row => row.ElementAtOrDefault(k))))];

        List<string> warnings = [.. doubts];
        if (Labels.Count > known.Count)
        {
            warnings.Add(
                $"{data.Source}: {totals.Skip(known.Count).Sum()} {Unit} have labels that the model was not trained on "
                    + $"({string.Join(", ", Labels.Skip(known.Count).Take(10))}); they count as wrong.");
        }

        if (blownUp > 0)
            warnings.Add($"{data.Source}: the solution blew up for {blownUp} {Unit}; they count as wrong.");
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

    /// <summary>
    /// For each of <see cref="Labels"/>, the harmonic mean of those two; NaN if it neither occurs nor is predicted.
    /// </summary>
    public IReadOnlyList<double> F1 { get; }

    /// <summary>Unseen labels, solutions that blew up, and channels, values or times unlike those of the training data.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>What is counted: series or samples.</summary>
    internal string Unit { get; }

    /// <summary>The number of those for each label.</summary>
    internal IReadOnlyList<int> Counts { get; }

    internal TextTable ClassTable => new(
        ["class", Unit, "recall", "precision", "F1"],
        Labels.Select((label, k) => new[] { label, $"{Counts[k]}", Share(Recall[k]), Share(Precision[k]), Share(F1[k]) }));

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
