using Naed.Basics;

namespace Naed.Data;

/// <summary>Looks over a data set, wherever it came from, for what would mislead a model.</summary>
internal static class DataChecks
{
    private const int MostNamed = 5;
    private const int FewestToJudge = 8;

    public static IEnumerable<string> Warnings(SeriesSet data) =>
        [.. Wild(data), .. OfTargets(data), .. NumbersAsLabels(data), .. SimilarClasses(data), .. Bookkeeping(data)];

    private static IEnumerable<string> Wild(SeriesSet data, SeriesSet? inputs = null)
    {
        var bySample = WildValues.Find(data, inputs).GroupBy(value => (value.Series, value.Sample)).ToList();
        foreach (var same in bySample.Take(MostNamed))
        {
            var (series, sample, channel) = same.First();
            string others = same.Count() > 1 ? $" and in {Wording.Count(same.Count() - 1, "more channel")}" : "";
            yield return $"{PlaceOf(data, series, sample)}: {Digits.Significant(series[sample, channel], 7)} is far from all " +
                $"other values of {Wording.Quote(data.ChannelNames[channel])}{others}. " +
                "Training takes it for a gap, unless TrainingOptions.KeepWildValues is given; prediction takes it as it stands.";
        }

        if (bySample.Count > MostNamed)
            yield return $"{data.Source}: has wild values in {Wording.Count(bySample.Count - MostNamed, "more sample")}.";
    }

    public static IEnumerable<string> Pauses(SeriesSet data)
    {
        // Windows were cut so as to have none.
        var spacing = Intervals.Of(data);
        var pauses = spacing.Pauses(data.Recipe.Window is null ? data : []).ToList();
        if (pauses.Count == 0)
            yield break;
        var (series, sample, length) = pauses.MaxBy(pause => pause.Length);
        string place = $"{PlaceOf(data, series, sample)}";
        if (series.Facts.Origin?.Lines is not null)
            place += $", after line {PlaceOf(data, series, sample - 1).Line}";
        yield return $"{place}: the time jumps by {Digits.Significant(length, 7)}, where samples are typically " +
            $"{Digits.Significant(spacing.Median)} apart{(pauses.Count > 1 ? $"; the longest of {pauses.Count} jumps" : "")}. " +
            "It is taken for a pause. If a time is wrong, correct it; ReadOptions.Window cuts at pauses.";
    }

    private static IEnumerable<string> OfTargets(SeriesSet data)
    {
        if (!data.Task.HasNumbers())
            return [];
        var targets = NumericTargets.AsChannels(data);
        string LeftOut(WildValue wild) =>
            $"{PlaceOf(data, data[wild.Sample], 0)}: the target {Digits.Significant(wild.Value, 7)} is far from all others. " +
            "Training leaves its series out, unless TrainingOptions.KeepWildValues is given.";
        bool IsCopy(int c, int k) => data.All(series =>
            Enumerable.Range(0, series.Length).All(t => series[t, c].Equals(series.Target ?? series.OutputAt(t, k))));
        var copies = data.ChannelNames.Where((_, c) => Enumerable.Range(0, data.TargetNames.Count).Any(k => IsCopy(c, k)));
        return
        [
            .. data.Task == TaskKind.Simulation ? Wild(targets, data) : WildValues.Find(targets).Take(MostNamed).Select(LeftOut),
            .. copies.Select(name =>
                $"{data.Source}: the channel {Wording.Quote(name)} is a copy of the target. Leave it out with " +
                    "ReadOptions.IgnoreColumns."),
        ];
    }

    private static IEnumerable<string> NumbersAsLabels(SeriesSet data)
    {
        if (data.Count >= FewestToJudge && data.Labels.Count > data.Count / 2
            && data.Labels.All(LabelText.IsNumber) && !data.Labels.All(LabelText.IsWholeNumber))
        {
            yield return $"{data.Source}: its labels are {data.Labels.Count} different numbers with fractions in {data.Count} " +
                "series, which are measurements and no classes. Name their column with ReadOptions.TargetColumns to predict " +
                "them, " +
                "or a column of classes with ReadOptions.LabelColumn.";
        }
    }

    // A sign or a decimal point is part of a number, and A+ is no A-.
    private static IEnumerable<string> SimilarClasses(SeriesSet data) => data.Labels
        .Where(label => !LabelText.IsNumber(label) && label.Any(char.IsLetter))
        .GroupBy(label => string.Concat(label.Where((c, i) => !Separates(label, i))), StringComparer.OrdinalIgnoreCase)
        .Where(same => same.Count() > 1).Take(MostNamed)
        .Select(same =>
            $"{data.Source}: the labels {string.Join(" and ", same.Select(label => Wording.Quote(label)))} differ in " +
            "case or punctuation only, and are separate classes. If they mean one, spell them alike.");

    private static bool Separates(string label, int i) => (label[i] is ' ' or '_' || char.IsPunctuation(label[i]))
        && !(label[i] is '-' or '.' or ',' && i + 1 < label.Length && char.IsAsciiDigit(label[i + 1])
            && (i == 0 || !char.IsLetter(label[i - 1])))
        && !(label[i] == '-' && i == label.Length - 1);

    private static IEnumerable<string> Bookkeeping(SeriesSet data)
    {
        var parts = data.WithoutOverlap().ToArray();
        var names = data.ChannelNames;
        if (names.Count < 2 || parts.Sum(part => (long)part.Series.Length - part.From - 1) < 2 * FewestToJudge)
            yield break;
        foreach (var (c, name) in names.Index())
        {
            string? verdict = null;
            if (parts.All(part => IsStill(part.Series, part.From, c))
                && data.DistinctBy(s => s[0, c]).Count() is > 1 and var values)
            {
                bool copy = values == data.Labels.Count && data.DistinctBy(s => (s[0, c], s.Label)).Count() == values;
                verdict = copy ? "is a copy of the label" : "never changes within a series, like the number of a person or trial";
            }
            else if (parts.All(part => KeepsTime(part.Series, part.From, c)))
            {
                verdict = "rises in step with the time, like a second clock";
            }
            else if (TellsLabel(data, series => series[0, c]) || TellsLabel(data, series => LastValue(series, c)))
            {
                verdict = "gives the label away by one of its values alone";
            }

            if (verdict is not null)
            {
                string[] others = [.. names.Where(other => other != name)];
                string remedy = others.Length <= MostNamed && others.All(Advice.CanSpell)
                    ? $"give {Advice.Channels(others).Text}"
                    : "name the others with ReadOptions.Channels";
                yield return $"{data.Source}: the channel {Wording.Quote(name)} {verdict}. If it is no measurement, {remedy}.";
            }
        }
    }

    // Each value goes with one class, and so many repeat that chance would not do that.
    private static bool TellsLabel(SeriesSet data, Func<Series, double> code)
    {
        Dictionary<double, string?> labels = [];
        int most = Math.Min(data.Count / 2, data.Count - FewestToJudge);
        return data.Labels.Count > 1 && data.All(series => series.Label is not null && code(series) is var value
            && (labels.TryAdd(value, series.Label) ? labels.Count <= most : labels[value] == series.Label));
    }

    private static double LastValue(Series series, int c)
    {
        int t = series.Length - 1;
        while (t > 0 && double.IsNaN(series[t, c]))
            t--;
        return series[t, c];
    }

    private static bool IsStill(Series series, int from, int c) =>
        Enumerable.Range(from, series.Length - from).All(t => series[t, c] == series[0, c]);

    private static bool KeepsTime(Series series, int from, int c)
    {
        double Slope(int earlier, int later) =>
            (series[later, c] - series[earlier, c]) / (series.Times[later] - series.Times[earlier]);
        double overall = Slope(0, series.Length - 1);
        return series.Length >= FewestToJudge && overall > 0
            && Enumerable.Range(from + 1, series.Length - from - 1).All(t => Math.Abs(Slope(t - 1, t) - overall) < 0.1 * overall);
    }

    private static InputPlace PlaceOf(SeriesSet data, Series series, int sample) =>
        series.PlaceOf(sample, $"Series {data.TakeWhile(other => other != series).Count()}");
}
