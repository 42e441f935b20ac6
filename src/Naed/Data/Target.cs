namespace Naed.Data;

/// <summary>A class or a number, for each series or for each sample; or alarms.</summary>
internal enum TaskKind
{
    Classification,
    Regression,
    Simulation,
    Segmentation,
    Detection,
}

/// <summary>What a model should say of a series. An objective knows what to do with its own kind.</summary>
internal abstract record Target(TaskKind Task)
{
    /// <summary>Splits give each side a like share of each stratum.</summary>
    public virtual string Stratum => "";

    /// <summary>Of its numbers; empty for classes.</summary>
    public virtual string[] Names => [];

    /// <summary>That of some of the samples.</summary>
    public virtual Target Slice(int start, int count) => this;

    /// <summary>That of a window as a whole, which has no label of its own.</summary>
    public virtual Target? OfWindow(int start, int count) => null;
}

/// <summary>One class for the whole series.</summary>
internal sealed record ClassLabel(string Name) : Target(TaskKind.Classification)
{
    public override string Stratum => Name;

    public static ClassLabel? OrNull(string? name) => name is null ? null : new(name);
}

/// <summary>One finite number for the whole series.</summary>
internal sealed record SeriesNumber(string Name, double Value) : Target(TaskKind.Regression)
{
    public override string[] Names => [Name];

    public override Target OfWindow(int start, int count) => this;
}

/// <summary>Measured outputs, [samples, outputs], with NaN for a gap.</summary>
internal sealed record SampleNumbers(string[] Outputs, ReadOnlyMemory<double> Values) : Target(TaskKind.Simulation)
{
    public override string[] Names => Outputs;

    public override SampleNumbers Slice(int start, int count) =>
        this with { Values = Values.Slice(start * Outputs.Length, count * Outputs.Length) };

    /// <summary>The window's last value of a lone output.</summary>
    public override Target? OfWindow(int start, int count)
    {
        var own = Slice(start, count).Values.Span;
        return own.LastIndexOfAnyExcept(double.NaN) is >= 0 and int last ? new SeriesNumber(Outputs[0], own[last]) : null;
    }

    /// <summary>The same with gaps in place of the first samples.</summary>
    public SampleNumbers WithoutFirst(int samples)
    {
        double[] rest = Values.ToArray();
        rest.AsSpan(0, (int)Math.Min(rest.Length, (long)samples * Outputs.Length)).Fill(double.NaN);
        return this with { Values = rest };
    }
}

/// <summary>A class for each sample of a recording, as spans in order. Samples outside them have none.</summary>
internal sealed record SampleLabels(IReadOnlyList<LabelSpan> Spans) : Target(TaskKind.Segmentation)
{
    public override SampleLabels Slice(int start, int count) => new([.. Within(start, start + count, shift: start)]);

    public SampleLabels WithoutFirst(int samples) => new([.. Within(samples, int.MaxValue, shift: 0)]);

    public string? At(int sample) => Within(sample, sample + 1, shift: 0).FirstOrDefault().Label;

    private IEnumerable<LabelSpan> Within(int from, int to, int shift)
    {
        int first = 0;
        for (int last = Spans.Count; first < last;)
        {
            int middle = (first + last) / 2;
            (first, last) = Spans[middle].End <= from ? (middle + 1, last) : (first, middle);
        }

        for (int i = first; i < Spans.Count && Spans[i].Start < to; i++)
        {
            int start = Math.Max(from, Spans[i].Start);
            yield return new(start - shift, Math.Min(to, Spans[i].End) - start, Spans[i].Label);
        }
    }
}

/// <summary>Samples in a row that have one label.</summary>
internal readonly record struct LabelSpan(int Start, int Count, string Label)
{
    public int End => Start + Count;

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
