using Naed.Basics;
using Naed.Data;

namespace Naed;

/// <summary>
/// How a classifier did on labelled data. A class unseen in training, or a solution that blew up, counts as wrong.
/// </summary>
[TypeFormatterSource(typeof(NotebookFormatter))]
public sealed class Evaluation : Scorecard
{
    // Bounds the loss of a class that was given no probability.
    private const double SmallestProbability = 1e-15;

    internal Evaluation(
        IReadOnlyList<string> labels,
        int[][] confusion,
        int[] counts,
        double logLoss,
        bool ofSamples,
        IEnumerable<string> warnings)
        : base(warnings)
    {
        (Labels, Counts, LogLoss, Unit) = ([.. labels], [.. counts], logLoss, ofSamples ? "samples" : "series");
        Confusion = [.. confusion.Select(IReadOnlyList<int> (row) => [.. row])];
        double Correct(int k) => confusion[k].ElementAtOrDefault(k);
        double Predicted(int k) => confusion.Sum(row => (double)row.ElementAtOrDefault(k));
        int[] present = [.. Enumerable.Range(0, labels.Count).Where(k => counts[k] > 0)];
        double total = counts.Sum(count => (double)count);
        Accuracy = present.Sum(Correct) / total;
        BalancedAccuracy = present.Average(k => Correct(k) / counts[k]);
        Chance = present.Sum(k => counts[k] * Predicted(k)) / (total * total);
        Recall = [.. labels.Select((_, k) => Correct(k) / counts[k])];
        Precision = [.. labels.Select((_, k) => Correct(k) / Predicted(k))];
        F1 = [.. labels.Select((_, k) => 2 * Correct(k) / (counts[k] + Predicted(k)))];
    }

    /// <summary>The fraction of series classified correctly.</summary>
    public double Accuracy { get; }

    /// <summary>The mean of the accuracies of the classes that occur in the data.</summary>
    public double BalancedAccuracy { get; }

    /// <summary>The mean of -ln p(true class), with p at least 1e-15.</summary>
    public double LogLoss { get; }

    /// <summary>The classifier's labels, then any others in the data.</summary>
    public IReadOnlyList<string> Labels { get; }

    /// <summary>For each of <see cref="Labels"/>, the series or samples that have it.</summary>
    public IReadOnlyList<int> Counts { get; }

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

    /// <inheritdoc/>
    public override IReadOnlyList<(string Name, double Value)> Figures =>
        [("accuracy", Accuracy), ("balanced_accuracy", BalancedAccuracy), ("log_loss", LogLoss)];

    /// <inheritdoc/>
    public override TextTable Table => new(
        ["class", Unit, "recall", "precision", "F1"],
        Labels.Select((label, k) => new[] { label, $"{Counts[k]}", Share(Recall[k]), Share(Precision[k]), Share(F1[k]) }));

    /// <summary><see cref="Confusion"/> with its labels.</summary>
    public TextTable ConfusionTable => new(
        ["true \\ predicted", .. Labels.Take(Confusion[0].Count)],
        Labels.Zip(Confusion, (label, row) => row.Select(count => $"{count}").Prepend(label)));

    /// <summary>What is counted: series or samples.</summary>
    internal string Unit { get; }

    internal override double Chance { get; }

    internal override double Skill => (Accuracy - Chance) / (1 - Chance);

    internal override string Summary =>
        $"accuracy {Digits.Fixed(Accuracy)}, balanced accuracy {Digits.Fixed(BalancedAccuracy)}, " +
        $"log loss {Digits.Fixed(LogLoss)}";

    /// <summary>Of series or of samples, as the data has its labels.</summary>
    internal static Evaluation Of(
        IReadOnlyList<string> known,
        SeriesSet data,
        IEnumerable<(string Truth, Prediction Answer)> answers,
        List<string> warnings)
    {
        var knownIndex = LabelText.Indexer(known);
        string[] labels = [.. known, .. data.Labels.Where(label => knownIndex(label) < 0)];
        var indexOf = LabelText.Indexer(labels);
        int[][] confusion = [.. labels.Select(_ => new int[known.Count])];
        int[] counts = new int[labels.Length];
        int count = data.ClassCounts().Sum(own => own.Count);
        double logLoss = 0;
        foreach (var (label, prediction) in answers)
        {
            int truth = indexOf(label);
            counts[truth]++;
            if (prediction.Label is not null)
                confusion[truth][indexOf(prediction.Label)]++;
            logLoss -= Math.Log(Math.Max(prediction.Probabilities.ElementAtOrDefault(truth), SmallestProbability)) / count;
        }

        string unit = data.Task.IsEachSample() ? "samples" : "series";
        if (labels.Length > known.Count)
        {
            warnings.Add(
                $"{data.Source}: {counts.Skip(known.Count).Sum()} {unit} have labels that the model was not trained on " +
                $"({string.Join(", ", labels.Skip(known.Count).Take(10))}); they count as wrong.");
        }

        if (count - confusion.Sum(row => row.Sum()) is > 0 and int blownUp)
            warnings.Add($"{data.Source}: the solution blew up for {blownUp} {unit}; they count as wrong.");
        return new(labels, confusion, counts, logLoss, data.Task.IsEachSample(), warnings);
    }

    private protected override string TablesAsHtml() => Table.ToHtml() + ConfusionTable.ToHtml();

    private static string Share(double value) => double.IsNaN(value) ? "-" : Digits.Fixed(value, 3);
}
