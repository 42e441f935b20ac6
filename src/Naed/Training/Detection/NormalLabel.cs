using Naed.Basics;
using Naed.Data;

namespace Naed.Training;

/// <summary>Tells normal samples from faults by their labels.</summary>
/// <param name="Name">
/// That of normal running. If it is null or no sample has it, normal samples are those without a label.
/// </param>
/// <param name="Warning">What was assumed, if anything.</param>
internal sealed record NormalLabel(string? Name, string? Warning = null)
{
    private static readonly string[] Usual = ["0", "normal", "ok", "healthy", "good", "false", "no", "none"];

    /// <param name="data">With or without labels.</param>
    /// <param name="given">What the user has named.</param>
    /// <param name="remembered">What a model was trained on.</param>
    public static NormalLabel Of(SeriesSet data, string? given, string? remembered)
    {
        bool Has(string? name) => data.Labels.Any(label => LabelText.Same(label, name));
        string[] usual = [.. data.Labels.Where(label => Usual.Any(word => LabelText.Same(word, label.ToLowerInvariant())))];
        bool someLack = data.Any(series => series.Label is null && series.Facts.Spans?.Sum(span => span.Count) != series.Length);
        string list = Wording.List(data.Labels);
        if (given is not null || Has(remembered) || data.Labels.Count == 0)
            return new(given ?? remembered);
        if (usual is [var only])
        {
            return new(only, data.Labels.Count == 1 ? null
                : $"Of the labels ({list}), {Wording.Quote(only)} is taken for normal running. " +
                    "TrainingOptions.Normal settles it.");
        }

        if (someLack)
        {
            return new(remembered, $"The samples without a label are taken for normal running, and the others " +
                $"({list}) for faults. If one of those is normal, name it with TrainingOptions.Normal.");
        }

        return remembered is not null ? new(remembered)
            : data.Labels is [var sole] ? new(sole, $"The one label, {Wording.Quote(sole)}, is taken for normal.")
            : throw new InputException(
                $"{data.Source}: has the labels {list}. Name that of normal running with TrainingOptions.Normal, or give " +
                "ReadOptions.NoLabels if all of it is normal.");
    }

    /// <summary>
    /// For each series and sample: true if it is normal, false if it is a fault, and null if that is not known.
    /// </summary>
    public IEnumerable<bool?[]> Verdicts(SeriesSet data)
    {
        bool? unlabelled = data.Labels.Any(label => LabelText.Same(label, Name)) ? null : true;
        return data.Select(series =>
        {
            bool?[] verdicts = [.. Enumerable.Repeat(unlabelled, series.Length)];
            foreach (var span in series.Label is { } label ? [new(0, series.Length, label)] : series.Facts.Spans ?? [])
                verdicts.AsSpan(span.Start, span.Count).Fill(LabelText.Same(span.Label, Name));
            return verdicts;
        });
    }
}
