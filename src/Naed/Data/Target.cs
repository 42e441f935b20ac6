namespace Naed.Data;

/// <summary>What a model should say of a series. An objective knows what to do with its own kind.</summary>
internal abstract record Target
{
    /// <summary>Splits give each side a like share of each stratum.</summary>
    public virtual string Stratum => "";
}

/// <summary>One class for the whole series.</summary>
internal sealed record ClassLabel(string Name) : Target
{
    public override string Stratum => Name;

    public static ClassLabel? OrNull(string? name) => name is null ? null : new(name);
}

/// <summary>A class for each sample of a recording, as spans in order. Samples outside them have none.</summary>
internal sealed record SampleLabels(IReadOnlyList<LabelSpan> Spans) : Target;

/// <summary>Samples in a row that have one label.</summary>
internal readonly record struct LabelSpan(int Start, int Count, string Label)
{
    /// <summary>The runs of equal labels, without those that are null.</summary>
    public static List<LabelSpan> Runs(int samples, Func<int, string?> labelAt)
    {
        List<LabelSpan> runs = [];
        for (int start = 0, end; start < samples; start = end)
        {
            string? label = labelAt(start);
            for (end = start + 1; end < samples && LabelText.Same(label, labelAt(end));)
                end++;
            if (label is not null)
                runs.Add(new(start, end - start, label));
        }

        return runs;
    }
}
