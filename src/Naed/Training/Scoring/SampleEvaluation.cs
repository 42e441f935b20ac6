using Naed.Basics;
using Naed.Data;
using Naed.Training;

namespace Naed;

/// <summary>How a <see cref="Segmenter"/> did. Samples without a label are not scored.</summary>
[TypeFormatterSource(typeof(NotebookFormatter))]
public sealed class SampleEvaluation : IScorecard
{
    /// <summary>With a prediction for each sample of each series.</summary>
    internal SampleEvaluation(
        IReadOnlyList<string> known, SeriesSet data, IEnumerable<Prediction[]> predictions, IEnumerable<string> doubts)
    {
        List<double> delays = [];
        IEnumerable<(string, Prediction)> Answers(Series series, Prediction[] own)
        {
            var spans = series.Facts.Spans ?? [];
            foreach (
                var (before, span) in spans.Zip(spans.Skip(1)).Where(pair => !LabelText.Same(pair.First.Label, pair.Second.Label))
            )
            {
                // After a stretch without labels, nobody knows when the change was.
                int found = Array.FindIndex(own, span.Start, span.Count, answer => LabelText.Same(answer.Label, span.Label));
                if (before.End == span.Start)
                    delays.Add(found < 0 ? double.NaN : series.Times[found] - series.Times[span.Start]);
            }

            return spans.SelectMany(span => own.Skip(span.Start).Take(span.Count).Select(answer => (span.Label, answer)));
        }

        Samples = new(known, data, data.Zip(predictions, Answers).SelectMany(answers => answers), doubts);
        (Changes, MissedChanges) = (delays.Count, delays.RemoveAll(double.IsNaN));
        Delay = MathNet.Numerics.Statistics.Statistics.Median(delays);
    }

    /// <summary>Accuracy, and F1 and the rest for each class, with samples in place of series.</summary>
    public Evaluation Samples { get; }

    /// <summary>How often the label changes from one sample to the next.</summary>
    public int Changes { get; }

    /// <summary>The changes after which the model never said the new label while it lasted.</summary>
    public int MissedChanges { get; }

    /// <summary>Over the other changes, the median time until it first did, in the data's unit; NaN if there is none.</summary>
    public double Delay { get; }

    /// <summary>How the data was split, if this is a validation.</summary>
    public string? Split { get; internal init; }

    IReadOnlyList<string> IScorecard.Warnings => Samples.Warnings;

    IReadOnlyList<(string Key, double Value)> IScorecard.Figures =>
    [
        ("accuracy", Samples.Accuracy), ("balanced_accuracy", Samples.BalancedAccuracy), ("log_loss", Samples.LogLoss),
        ("delay", Delay), ("changes", Changes), ("missed_changes", MissedChanges),
    ];

    TextTable IScorecard.Table => Samples.ClassTable;

    /// <summary>The accuracy and the delay.</summary>
    public override string ToString() =>
        $"accuracy {Digits.Fixed(Samples.Accuracy)}; follows {Changes - MissedChanges} of {Wording.Count(Changes, "change")}" +
        (double.IsNaN(Delay) ? "" : $", with a median delay of {Digits.Significant(Delay)}");
}
