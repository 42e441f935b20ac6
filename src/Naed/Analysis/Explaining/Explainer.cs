using Naed.Basics;
using Naed.Data;
using Naed.Dynamics;
using Naed.Training;

namespace Naed.Analysis;

/// <summary>
/// Chooses the series to set against each other, for each task. Without labels or targets, the model's answers stand in.
/// </summary>
internal sealed class Explainer
{
    // Pairs are drawn until they hold about so many samples.
    private const int UsualPairs = 256, SamplesInAll = 200_000, PairsForOneSeries = 12, MostSeries = 2048;

    private readonly FittedModel model;
    private readonly SeriesSet data;
    private readonly int threads;
    private readonly Rng rng = new(0);
    private ILookup<int, Series>? classes;

    public Explainer(FittedModel model, SeriesSet data, int threads)
    {
        // A baseline is refused here.
        _ = model.Bank;
        (this.model, this.threads) = (model, threads);
        this.data = model.Aligned(data.Subset(rng.Permutation(data.Count).Take(MostSeries)));
        Unit = new(
            data[0].Facts.Origin?.SecondsPerUnit ?? model.Reading.SecondsPerUnit,
            model.Preprocessing.Step / model.Preprocessing.TimeScale);
    }

    public TimeUnit Unit { get; }

    private IReadOnlyList<string> Names => model.Objective.ScoreNames;

    private IReadOnlyList<string> Channels => model.Preprocessing.Channels;

    private ILookup<int, Series> Classes => classes ??= model.Task == TaskKind.Segmentation ? WindowsByClass() : SeriesByClass();

    public Explanation Whole() => model.Task switch
    {
        TaskKind.Regression => new("What raises the number:", [OfNumber()]),
        TaskKind.Simulation => new("What drives each output:", [.. Names.Select((_, k) => OfOutput(k))]),
        _ => new("What speaks for each class:", OfClasses()),
    };

    /// <summary>What speaks for one class against another in a series; by default its label, and the runner-up.</summary>
    public Explanation One(Series series, int own = -1, int rival = -1)
    {
        series = model.Aligned(series);
        double[] p = Softmax.Probabilities(model.Scores([series], threads)[0]);
        int[] order = [.. Enumerable.Range(0, p.Length).OrderByDescending(k => k == own ? 2 : p[k])];
        order[1] = rival >= 0 ? rival : order[1];
        string Said(int place) => $"'{Escape.Plain(Names[order[place]])}' ({Digits.Fixed(p[order[place]], 2)})";
        var others = Classes[order[1]].Where(other => other != series).Take(PairsForOneSeries).DefaultIfEmpty();
        var evidence = Sum(others.Select(other => new Contrast(series, other, order[0], order[1])));
        return new(
            $"Why {Said(0)} and not {Said(1)}:", [Findings.Of(Names[order[0]], evidence, Channels, Unit, Duration([series]))]);
    }

    private static double Duration(IEnumerable<Series> some) =>
        MathNet.Numerics.Statistics.Statistics.Median(some.Select(series => series.Times[^1] - series.Times[0]));

    private static int Pairs(IEnumerable<Series> some, int sides) =>
        (int)Math.Clamp(SamplesInAll / some.Average(series => series.Length), 4 * sides, Math.Max(UsualPairs, 8 * sides));

    private Evidence Sum(IEnumerable<Contrast> pairs)
    {
        var total = new Evidence(model.Preprocessing);
        foreach (var (_, evidence) in Contrasts.Weigh(model, pairs, threads))
            total.Add(evidence, mirrored: false);
        return total;
    }

    private Finding[] OfClasses()
    {
        var members = Classes.OrderBy(same => same.Key).Select(same => (Class: same.Key, Series: same.ToArray())).ToList();
        Contrast Pair(int p)
        {
            var (own, other) = (members[p % members.Count], members[(p + 1 + rng.Below(members.Count - 1)) % members.Count]);
            var rival = members.Count > 1 ? other.Series[rng.Below(other.Series.Length)] : null;
            return new(
                own.Series[p / members.Count % own.Series.Length],
                rival,
                own.Class,
                rival is null ? (own.Class + 1) % Names.Count : other.Class);
        }

        var totals = Names.Select(_ => new Evidence(model.Preprocessing)).ToList();
        int count = members.Count == 0 ? 0 : Pairs(members.SelectMany(same => same.Series), members.Count);
        foreach (var (pair, evidence) in Contrasts.Weigh(model, Enumerable.Range(0, count).Select(Pair), threads))
        {
            totals[pair.Score].Add(evidence, mirrored: false);
            totals[pair.Rival].Add(evidence, mirrored: true);
        }

        return
        [
            .. members.Select(same =>
                Findings.Of(
                    Names[same.Class],
                    totals[same.Class],
                    Channels,
                    Unit,
                    model.Task.IsEachSample() ? 0 : Duration(same.Series))),
        ];
    }

    // The upper half of the series against the lower.
    private Finding OfNumber()
    {
        var numbers = data.All(series => series.Target is not null)
            ? data.Select(series => series.Target!.Value)
            : model.Scores(data, threads).Select(own => own[0]);
        Series[] rising = [.. data.Zip(numbers).OrderBy(own => own.Second).Select(own => own.First)];
        int half = rising.Length / 2;
        var pairs = Enumerable
            .Range(0, Pairs(rising, 2))
            .Select(_ => new Contrast(
                rising[half + rng.Below(rising.Length - half)], half > 0 ? rising[rng.Below(half)] : null, 0, -1));
        return Findings.Of(Names[0], Sum(pairs), Channels, Unit, Duration(rising));
    }

    // Each channel in turn is held at its centre. A run that diverges says nothing.
    private Finding OfOutput(int k)
    {
        Series[] runs = [.. data.Take(8).Select(series => series.Piece(0, Math.Min(series.Length, SamplesInAll / 10)))];
        IEnumerable<double> Run(Series series) =>
            SampleAnswers.Outputs(model, series, warmUp: 0).Where((_, i) => i % Names.Count == k);
        Series Without(Series series, int c) => series.WithValues(
            [.. series.Values.ToArray().Select((value, i) => i % Channels.Count == c ? double.NaN : value)], Channels.Count);
        double Change(Series series, int c) =>
            Run(series)
                .Zip(Run(Without(series, c)))
                .Select(pair => Math.Pow(pair.First - pair.Second, 2))
                .Where(double.IsFinite)
                .Sum();
        var shares = Findings.Shares(Channels, [.. Channels.Select((_, c) => runs.Sum(series => Change(series, c)))]);
        var slowest = Modes.Roots(new(model)).MaxBy(root => root.Real);
        double frequency = slowest.Imaginary > 0 ? slowest.Magnitude / (2 * Math.PI) : 0;
        string source =
            Channels is [NumericTargets.NoInput] ? "no input"
            : shares.Length > 1 ? Findings.Largest(shares)
            : Escape.Plain(Channels[0]);
        string how = frequency > 0 ? $"through a resonance near {Unit.Frequency(frequency)}"
            : slowest.Real < 0 ? $"with a lag of {Unit.Time(-1 / slowest.Real)} {Unit.Name}"
            : "away from a rest that is not stable";
        return new(Names[k], $"{source}, {how}", shares) { Frequency = frequency };
    }

    private ILookup<int, Series> SeriesByClass()
    {
        var indexOf = LabelText.Indexer(Names);
        var known = data.All(series => series.Label is not null)
            ? data.Select(series => indexOf(series.Label!))
            : model.Scores(data, threads).Select(scores => Softmax.Best(scores));
        return data.Zip(known).Where(own => own.Second >= 0).ToLookup(own => own.Second, own => own.First);
    }

    // Windows as long as the longer fade remembers, which end in the later half of a span.
    private ILookup<int, Series> WindowsByClass()
    {
        var indexOf = LabelText.Indexer(Names);
        int length = (int)Math.Max(8, PreprocessingFit.Duration / 2 / model.Preprocessing.Step);
        IEnumerable<LabelSpan> Spans(Series series) =>
            series.Facts.Spans
            ?? (SampleAnswers.Labels(model, series) is var said ? LabelSpan.Runs(said.Length, t => said[t].Label) : []);
        var ends = (
            from series in data
            from span in Spans(series)
            where indexOf(span.Label) >= 0
            from end in Enumerable.Range(0, 1 + (span.Count / length)).Select(_ => span.End - rng.Below((span.Count + 1) / 2))
            where end >= Math.Min(length, series.Length)
            select (
                Class: indexOf(span.Label), Window: series.Slice(Math.Max(0, end - length), Math.Min(length, end), span.Label))
        ).ToList();
        return rng.Permutation(ends.Count).ToLookup(i => ends[i].Class, i => ends[i].Window);
    }
}
