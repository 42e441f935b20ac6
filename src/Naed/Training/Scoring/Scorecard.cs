using Naed.Basics;

namespace Naed;

/// <summary>How a model did on some data, whatever its task.</summary>
[TypeFormatterSource(typeof(NotebookFormatter))]
public abstract class Scorecard : IDisplayable
{
    // Archives have a few duplicates between their training and test data.
    private const double NotableOverlap = 0.05;

    private protected Scorecard(IEnumerable<string> warnings) => Warnings = [.. warnings];

    /// <summary>By their names in JSON. The first is the accuracy or the RMSE; one that is not defined is not finite.</summary>
    public abstract IReadOnlyList<(string Name, double Value)> Figures { get; }

    /// <summary>A row for each class or target.</summary>
    public abstract TextTable Table { get; }

    /// <summary>
    /// Unseen labels, solutions that blew up, data unlike the training data and, in a validation, the limits of its split.
    /// </summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>Whether the model was trained on these recordings or some of them, so that the scores flatter it.</summary>
    public bool IsOnTrainingData => TrainedShare > NotableOverlap;

    /// <summary>The interval and the split, if these are the scores of a validation.</summary>
    public Validation? Validation { get; internal set; }

    /// <summary>The share of the data that the model was trained on; null if that is not known.</summary>
    internal double? TrainedShare { get; set; }

    /// <summary>The first figure of a guess that ignores the signal.</summary>
    internal abstract double Chance { get; }

    /// <summary>0 at chance and 1 without error: Cohen's kappa, or the share of the mean's squared error that is saved.</summary>
    internal abstract double Skill { get; }

    internal abstract string Summary { get; }

    /// <summary>The main figures, and whether they are of the training data.</summary>
    public override string ToString() => Summary +
        (!IsOnTrainingData
            ? ""
            : TrainedShare > 1 - NotableOverlap ? " (on its training data)" : " (partly on its training data)");

    string IDisplayable.ToHtml() =>
        string.Concat(Warnings.Prepend($"{this}").Select(line => $"<p>{Escape.Html(Escape.Plain(line))}</p>\n")) + TablesAsHtml();

    private protected virtual string TablesAsHtml() => Table.ToHtml();
}
