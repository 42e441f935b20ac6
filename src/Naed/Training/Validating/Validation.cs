using Naed.Basics;
using Naed.Data;

namespace Naed;

/// <summary>How well models do on parts of the training data that they have not seen, whatever their task.</summary>
[TypeFormatterSource(typeof(NotebookFormatter))]
public sealed class Validation : IDisplayable
{
    internal Validation(Scorecard scores, double low, double high, string unit, int units, string split)
    {
        (Scores, Low, High, Unit, Units, Split) = (scores, low, high, unit, units, split);
        scores.Validation = this;
    }

    /// <summary>The held-out predictions of all folds together, and any warnings about the split.</summary>
    public Scorecard Scores { get; }

    /// <summary>The figure that the interval is for: the accuracy, the RMSE, or the share of false alarms.</summary>
    public double Value => Scores.Figures[0].Value;

    /// <summary>The lower end of its 95% interval, which is computed over the <see cref="Units"/>.</summary>
    public double Low { get; }

    /// <summary>The upper end of that interval.</summary>
    public double High { get; }

    /// <summary>What counts as independent: a <c>group</c>, <c>recording</c>, <c>series</c> or <c>stretch</c>.</summary>
    public string Unit { get; }

    /// <summary>How many of those were held out.</summary>
    public int Units { get; }

    /// <summary>How the data was split, in words, with the unit and its count.</summary>
    public string Split { get; }

    /// <summary>The share of the held-out series or samples that got the right label.</summary>
    /// <exception cref="InputException">The validation is of numbers.</exception>
    public double Accuracy => Evaluation.Accuracy;

    /// <summary>The <see cref="Scores"/> of labels.</summary>
    /// <exception cref="InputException">The validation is of numbers.</exception>
    public Evaluation Evaluation => Scores as Evaluation ?? (Scores as SampleEvaluation)?.Samples ?? throw new InputException(
        Scores is AlarmEvaluation
            ? "The validation is of normal data alone, and has no accuracy. Use Validation.Value, its share of false alarms."
            : "The validation is of numbers, and has no accuracy. Use Validation.Value, which is their RMSE, or " +
                "Validation.Scores.");

    /// <summary>The figure and its interval in words.</summary>
    public string Summary => Scores is NumberEvaluation
        ? $"RMSE {Digits.Significant(Value)}, 95% interval {Digits.Significant(Low, 3)} to {Digits.Significant(High, 3)}"
        : Scores is AlarmEvaluation
        ? $"false alarms {Digits.Significant(Value, 2)}, 95% interval {Digits.Significant(Low, 2)} to " +
            $"{Digits.Significant(High, 2)}"
        : $"accuracy {Digits.Fixed(Value)}, 95% interval {Digits.Fixed(Low, 2)} to {Digits.Fixed(High, 2)}";

    /// <summary>That of the data that was split.</summary>
    internal Fingerprint? Data { get; init; }

    internal bool BeatsChance => Scores is NumberEvaluation ? High < Scores.Chance : Low > Scores.Chance;

    /// <summary>The figure, its interval and the split.</summary>
    public override string ToString() => $"validation {Summary}; {Split}";

    /// <summary>A detector's, with further warnings.</summary>
    internal Validation Warning(IEnumerable<string> more) => new(
        new AlarmEvaluation(((AlarmEvaluation)Scores).Counts, [], double.NaN, Scores.Warnings.Union(more)), Low, High, Unit,
            Units, Split);

    string IDisplayable.ToHtml() => $"<p>{Escape.Html(ToString())}</p>\n{((IDisplayable)Scores).ToHtml()}";
}
