using Naed.Basics;
using Naed.Data;

namespace Naed;

/// <summary>How a <see cref="Segmenter"/> did. Samples without a label are not scored.</summary>
[TypeFormatterSource(typeof(NotebookFormatter))]
public sealed class SampleEvaluation : Scorecard
{
    internal SampleEvaluation(Evaluation samples, int changes, int missed, double delay)
        : base(samples.Warnings) => (Samples, Changes, MissedChanges, Delay) = (samples, changes, missed, delay);

    /// <summary>Accuracy, and F1 and the rest for each class, with samples in place of series.</summary>
    public Evaluation Samples { get; }

    /// <summary>How often the label changes from one sample to the next.</summary>
    public int Changes { get; }

    /// <summary>The changes after which the model never said the new label while it lasted.</summary>
    public int MissedChanges { get; }

    /// <summary>Over the other changes, the median time until it first did, in the data's unit; NaN if there is none.</summary>
    public double Delay { get; }

    /// <summary>How the data was split, if this is a validation.</summary>
    public string? Split => Validation?.Split;

    /// <inheritdoc/>
    public override IReadOnlyList<(string Name, double Value)> Figures =>
        [.. Samples.Figures, ("delay", Delay), ("changes", Changes), ("missed_changes", MissedChanges)];

    /// <inheritdoc/>
    public override TextTable Table => Samples.Table;

    internal override double Chance => Samples.Chance;

    internal override double Skill => Samples.Skill;

    internal override string Summary =>
        $"accuracy {Digits.Fixed(Samples.Accuracy)}; follows {Changes - MissedChanges} of {Wording.Count(Changes, "change")}" +
        (double.IsNaN(Delay) ? "" : $", with a median delay of {Digits.Significant(Delay)}");

    /// <summary>For each change of label, the time until the answers first have the new one; NaN if they never do.</summary>
    internal static IEnumerable<double> Delays(Series series, Prediction[] answers) =>
        from pair in (series.Facts.Spans ?? []).Zip(series.Facts.Spans?.Skip(1) ?? [])
        let span = pair.Second

        // After a stretch without labels, nobody knows when the change was.
        where pair.First.End == span.Start && !LabelText.Same(pair.First.Label, span.Label)
        let found = Array.FindIndex(answers, span.Start, span.Count, answer => LabelText.Same(answer.Label, span.Label))
        select found < 0 ? double.NaN : series.Times[found] - series.Times[span.Start];
}
