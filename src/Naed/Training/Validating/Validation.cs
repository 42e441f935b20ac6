using MathNet.Numerics.Distributions;
using Naed.Basics;
using Naed.Data;

namespace Naed;

/// <summary>How well models do on parts of the training data that they have not seen.</summary>
[TypeFormatterSource(typeof(NotebookFormatter))]
public sealed class Validation : IDisplayable
{
    private const double Confidence = 0.95;

    internal Validation(Folds folds, SeriesSet held, IReadOnlyList<Prediction> predictions)
    {
        var data = folds.Data;
        Evaluation = new(data.Labels, held, predictions, Doubts(folds, held));
        var (independent, freedom) = Evidence(held, predictions, folds.Kind);
        (Low, High) = Wilson(Accuracy, independent, freedom);
        string what = folds.Kind switch
        {
            SplitKind.Groups => "by group",
            SplitKind.Stretches => "by contiguous stretches that share no sample",
            _ => "by series, evenly from each class",
        };
        Split =
            folds.Held.Count > 1
                ? $"{folds.Held.Count} folds, {what}"
                : $"{held.Count} of {data.Count} series held out, " +
                    $"{what}{(folds.Kind == SplitKind.Groups ? $": {Wording.List(held.Groups)}" : "")}";
    }

    /// <summary>The share of the held-out series that were classified correctly.</summary>
    public double Accuracy => Evaluation.Accuracy;

    /// <summary>
    /// The lower end of the accuracy's 95% interval, which allows for windows that overlap and groups that differ.
    /// </summary>
    public double Low { get; }

    /// <summary>The upper end of that interval.</summary>
    public double High { get; }

    /// <summary>How the data was split, in words.</summary>
    public string Split { get; }

    /// <summary>The held-out predictions of all folds together, and any warnings about the split.</summary>
    public Evaluation Evaluation { get; }

    internal string Figure => $"{Digits.Fixed(Accuracy)}, 95% interval {Digits.Fixed(Low, 2)} to {Digits.Fixed(High, 2)}";

    /// <summary>The accuracy, its interval and the split.</summary>
    public override string ToString() => $"validation accuracy {Figure}; {Split}";

    string IDisplayable.ToHtml() => $"<p>{Escape.Html(ToString())}</p>\n{((IDisplayable)Evaluation).ToHtml()}";

    // Wilson's score interval: the accuracies p for which |observed - p| <= z sqrt(p (1 - p) / n).
    private static (double Low, double High) Wilson(double observed, double n, double freedom)
    {
        double z = StudentT.InvCDF(0, 1, freedom, (1 + Confidence) / 2),
            shrink = z * z / n;
        double centre = observed + (shrink / 2),
            reach = Math.Sqrt((shrink * observed * (1 - observed)) + (shrink * shrink / 4));
        return (
            Math.Clamp((centre - reach) / (1 + shrink), 0, observed),
            Math.Clamp((centre + reach) / (1 + shrink), observed, 1));
    }

    /// <summary>The number of independent series that would tell as much, and the degrees of freedom of that estimate.</summary>
    private static (double Count, double Freedom) Evidence(SeriesSet held, IReadOnlyList<Prediction> predictions, SplitKind kind)
    {
        double independent = held.WithoutOverlap().Sum(part => 1 - ((double)part.From / part.Series.Length));
        var groups = held.Zip(predictions)
            .GroupBy(pair => pair.First.Group, pair => LabelText.Same(pair.First.Label, pair.Second.Label))
            .Select(own => (Size: own.Count(), Correct: own.Count(right => right)))
            .ToList();
        if (kind != SplitKind.Groups || groups.Count < 2)
            return (independent, double.PositiveInfinity);

        // The variance of a ratio over clusters, set equal to p (1 - p) / n.
        double p = (double)groups.Sum(group => group.Correct) / held.Count;
        double variance =
            groups.Sum(group => Math.Pow((group.Correct - (p * group.Size)) / held.Count, 2)) * groups.Count / (groups.Count - 1);
        return (variance > 0 ? Math.Min(independent, p * (1 - p) / variance) : independent, groups.Count - 1);
    }

    private static IEnumerable<string> Doubts(Folds folds, SeriesSet held)
    {
        var data = folds.Data;
        int groups = data.Groups.Length;
        if (groups > 0 && folds.Kind != SplitKind.Groups)
        {
            yield return $"{data.Source}: no group can be held out without losing a class, so validation splits within groups, " +
                "and says nothing of new ones. Record each class from several groups.";
        }
        else if (folds.Kind == SplitKind.Groups && held.DistinctBy(series => series.Group).Count() == 1)
        {
            yield return $"{data.Source}: only one group was held out, so the interval does not show how groups differ." +
                (folds.Held.Count == 1 && groups > 1 ? $" Give --folds {Math.Min(groups, 5)} to hold out each in turn." : "");
        }

        if (data.Labels.Where(label => !held.Labels.Any(own => LabelText.Same(own, label))).ToArray() is { Length: > 0 } missing)
        {
            yield return $"{data.Source}: no series of {Wording.List(missing)} was held out, so validation says nothing " +
                "of that class.";
        }
    }
}
