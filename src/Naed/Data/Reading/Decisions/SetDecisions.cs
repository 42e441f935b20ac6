using Naed.Basics;

namespace Naed.Data;

/// <summary>The decisions that only all the files together give evidence on.</summary>
internal sealed class SetDecisions(ReadOptions options, InputPlace source, List<FilePart> parts)
{
    private const int FewestLabels = 4, MostChannels = 512;

    /// <summary>Where the labels or targets came from; null if there are none.</summary>
    public Decision? OnLabels(List<Series> series, bool byPath, Decision? ofFolder)
    {
        var content = parts[0].Content;
        if (byPath && options.LabelFile is null)
        {
            return ofFolder is null ? new("labels", "the pattern")
                : options.ModelChannels.Count > 0 ? new(ofFolder.Aspect, ofFolder.Choice)
                : ofFolder.QuietIfUnrivalled ? ofFolder
                : ofFolder with { Rivals = [.. content.LabelRivals, .. ofFolder.Rivals] };
        }

        if (series.TrueForAll(one => one.Facts.Target is null) || (options.LabelFile is null && options.WantedTargets.Count > 0))
            return null;
        if (options.LabelFile is not { } file)
            return new("labels", content.Noted("label column") is { } column and not "none" ? $"column {column}" : "the data");
        string[] labels = [.. series.Select(one => one.Label).OfType<string>()];
        int classes = labels.Distinct().Count();
        var decision = new Decision("labels", Path.GetFileName(file));
        return labels.Length < FewestLabels || classes <= 0.75 * labels.Length || !labels.All(LabelText.IsWholeNumber)
            || options.ModelChannels.Count > 0
            ? decision
            : decision with
            {
                Place = new(file),
                Reason = $"its {classes} different numbers for {labels.Length} series are read as classes.",
                Rivals = [(Advice.Column(Role.Target, "y") with { NeedsAllData = true }).If("they are a number to predict")],
            };
    }

    /// <summary>Files that all have the same few rows, with no label of their own, may have a channel in each.</summary>
    public Decision? OnRows()
    {
        var (file, first) = parts[0];
        bool alike = first is { Series.Count: > 1 and <= MostChannels, Channels.Count: 1, Width: not null, RowsAreSamples: false }
            && file.Channel is null && options is { Format: null, Axes: null, ModelChannels: [] }
            && (parts.Count > 1 || options.Window is not null || options.EachSample)
            && parts.TrueForAll(part => part.Content.Series.Count == first.Series.Count && part.Content.Series.All(
                one => one.Label == part.Content.Series[0].Label && one.Length == part.Content.Series[0].Length));
        return !alike || first.Decisions[first.Noted("layout") is null ? 0 : 1].Choice is not ("wide" or "ucr")
            ? null
            : new("rows", "series")
            {
                Place = source,
                Reason =
                $"each row is read as a whole series, and {(parts.Count > 1 ? "every" : "the")} file has {first.Series.Count}.",
                Confirm = RowLayout.Wide.Advice,
                Rivals =
            [
                Advice.Axes("channels,samples").If("each row is a channel of one recording"),
                .. first.Decisions.Where(own => own.Aspect == "rows").SelectMany(own => own.Rivals),
            ],
            };
    }
}
