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
    private const int UsualPairs = 128, SamplesInAll = 200_000, PairsForOneSeries = 12, MostSeries = 2048;

    // A cost is one of accuracy, smoothed so that channels which can stand in for each other still differ from idle ones.
    private const double Sharpness = 4;

    private readonly FittedModel model;
    private readonly SeriesSet data;
    private readonly int threads;
    private readonly RawMeasures measures;
    private readonly HeldOutSkill skill;
    private ILookup<int, Series>? classes;

    public Explainer(FittedModel model, SeriesSet data, int threads)
    {
        // A baseline is refused here.
        _ = model.Learned.HasEquations ? null : model.Bank;
        (this.model, this.threads, measures) = (model, threads, new(model.Preprocessing));
        this.data = model.Aligned(data.Subset(new Rng(0).Permutation(data.Count).Take(MostSeries)));
        skill = new(model, this.data, Examples, threads);
        Unit = new(
            data[0].Facts.Origin?.SecondsPerUnit ?? model.Reading.SecondsPerUnit,
            model.Preprocessing.Step / model.Preprocessing.TimeScale);
    }

    public TimeUnit Unit { get; }

    private IReadOnlyList<string> Names => model.Objective.ScoreNames;

    private Findings Words => new(model.Preprocessing.Channels, Unit, skill);

    private ILookup<int, Series> Classes => classes ??= model.Task == TaskKind.Segmentation ? WindowsByClass() : SeriesByClass();

    public Explanation Whole() => model.Task switch
    {
        TaskKind.Regression => new("What raises the number:", [skill.IsAtChance ? Words.None(Names[0]) : OfNumber()]),
        TaskKind.Simulation => new("What drives each output:", OutputFindings.Of(model, data, Unit, Words)),
        _ => new("What speaks for each class:", OfClasses()),
    };

    /// <summary>What speaks for a series' label against another; by default the runner-up.</summary>
    public Explanation One(Series series, int rival = -1)
    {
        series = model.Aligned(series);
        double[] p = Softmax.Probabilities(model.Scores([series], threads)[0]);
        int[] order = [.. Enumerable.Range(0, p.Length).OrderByDescending(k => p[k])];
        var (own, other) = (order[0], rival >= 0 ? rival : order[1]);
        string Said(int k) => $"'{Escape.Plain(Names[k])}' ({Digits.Fixed(p[k], 2)})";
        var costs = new ChannelCosts(model, [.. Rivals(series, other).Select(donor => (series, donor))], threads);
        var finding = skill.IsAtChance ? Words.None(Names[own]) : new Findings(model.Preprocessing.Channels, Unit, null).Of(
            Names[own],
            EvidenceIn(series, own, other),
            Check([series], Classes[other].Where(one => one != series)),
            costs.Weigh(scores => scores.Average(row => row[own] - row[other])),
            Duration([series]));
        return new($"Why {Said(own)} and not {Said(other)}:", [finding]);
    }

    /// <summary>
    /// Where in an aligned series the evidence for one class against another lies; by default its closest rival.
    /// </summary>
    public Evidence EvidenceIn(Series series, int own, int rival = -1)
    {
        if (rival < 0)
        {
            rival = model.Scores([series], threads)[0].Index().Where(score => score.Index != own)
                .MaxBy(score => score.Item).Index;
        }

        return Sum(Rivals(series, rival).Take(PairsForOneSeries / 2).Select(other => new Contrast(series, other, own, rival)));
    }

    private static double Duration(IEnumerable<Series> some) =>
        MathNet.Numerics.Statistics.Statistics.Median(some.Select(series => series.Times[^1] - series.Times[0]));

    private static int Pairs(IEnumerable<Series> some, int sides) =>
        (int)Math.Clamp(SamplesInAll / some.Average(series => series.Length), 4 * sides, Math.Max(UsualPairs, 8 * sides));

    private IEnumerable<Series?> Rivals(Series series, int rival) =>
        Classes[rival].Where(other => other != series).Take(PairsForOneSeries).DefaultIfEmpty();

    private SeriesSet Examples()
    {
        var whole = model.Task == TaskKind.Segmentation ? data.With(Classes.SelectMany(same => same)) : data;
        return whole.With(
            new Rng(0).Permutation(whole.Count).Take(2 * Pairs(whole, Math.Max(Names.Count, 8))).Select(i => whole[i]));
    }

    // Windows that overlap are one observation. So are those of a recording, unless the model is known to carry over to others.
    private CueCheck Check(IEnumerable<Series> own, IEnumerable<Series> others)
    {
        Series[] Some(IEnumerable<Series> side) => side.Any() ? [.. side.Take(Pairs(side, sides: 10))] : [];
        Series[][] sides = [Some(own), Some(others)];
        bool byRecording = sides.All(side => side.DistinctBy(one => one.Recording).Count() > 1)
            && sides.Any(side => side.DistinctBy(one => one.Recording).Count() < side.Length) && !skill.IsShown;
        object UnitOf(Series one) => byRecording ? one.Recording : (one.Recording, one.Facts.Stretch?.Offset / one.Length);
        var bands = new Evidence(model.Preprocessing).ByBand;
        return new(measures, sides[0], sides[1], UnitOf, Candidates: 2 * bands.Length * (1 + bands[0].Length));
    }

    // Each series gets the channels of a random other one. A few series are used several times.
    private (Series[] Rows, ChannelCosts Costs) Costs(IEnumerable<Series> rows, Rng rng)
    {
        Series[] own = [.. rows];
        return (own, new(model, [.. own.Zip(rng.Permutation(own.Length), (one, donor) => (one, (Series?)own[donor]))], threads));
    }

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
        if (skill.IsAtChance || members.Count < 2)
        {
            string why = skill.IsAtChance ? Findings.Nothing : "the data has no other class to set it against";
            return [.. members.Select(same => Words.None(Names[same.Class], why))];
        }

        var rng = new Rng(0);
        Contrast Pair(int p)
        {
            var (own, other) = (members[p % members.Count], members[(p + 1 + rng.Below(members.Count - 1)) % members.Count]);
            return new(
                own.Series[p / members.Count % own.Series.Length],
                other.Series[rng.Below(other.Series.Length)],
                own.Class,
                other.Class);
        }

        Contrast[] pairs = [.. Enumerable.Range(0, Pairs(members.SelectMany(same => same.Series), members.Count)).Select(Pair)];
        var totals = Names.Select(_ => new Evidence(model.Preprocessing)).ToList();
        foreach (var (pair, evidence) in Contrasts.Weigh(model, pairs, threads))
        {
            totals[pair.Score].Add(evidence, mirrored: false);
            totals[pair.Rival].Add(evidence, mirrored: true);
        }

        var costs = Costs(pairs.Select(pair => pair.Own), rng).Costs;
        var all = members.SelectMany(same => same.Series, (same, series) => (same.Class, series)).ToArray();
        all = Array.ConvertAll(rng.Permutation(all.Length), i => all[i]);
        Finding Of((int Class, Series[] Series) same)
        {
            // How much more the class's own series get of something than the others do.
            int k = same.Class;
            double Lead(double[][] scores, Func<double[], double> of) =>
                scores.Where((_, i) => pairs[i].Score == k).Average(of) - scores.Where((_, i) => pairs[i].Score != k).Average(of);
            return Lead(costs.Scores, row => Softmax.Best(row) == k ? 1 : 0) <= 0
                ? Words.None(Names[k], "nothing was learned that sets it apart in this data")
                : Words.Of(
                    Names[k],
                    totals[k],
                    Check(same.Series, all.Where(own => own.Class != k).Select(own => own.series)),
                    costs.Weigh(scores => Lead(scores, row => Softmax.Probabilities([.. row.Select(z => Sharpness * z)])[k])),
                    model.Task.IsEachSample() ? 0 : Duration(same.Series));
        }

        return [.. members.Select(Of)];
    }

    // The upper half of the series against the lower.
    private Finding OfNumber()
    {
        var scaling = ((NumberObjective)model.Objective).Scalings[0];
        var numbers = data.Zip(data.All(series => series.Target is not null)
            ? data.Select(series => scaling.Apply(series.Target!.Value))
            : model.Scores(data, threads).Select(own => own[0])).DistinctBy(own => own.First).ToDictionary();
        var upper = numbers.OrderBy(own => own.Value).Skip(numbers.Count / 2).Select(own => own.Key).ToHashSet();
        Series[] high = [.. data.Where(upper.Contains)], low = [.. data.Except(upper)];
        if (low.Length == 0)
            return Words.None(Names[0], "the data has no other series to set it against");
        var (rng, count) = (new Rng(0), Pairs(data, 2));
        var pairs = Enumerable.Range(0, count)
            .Select(_ => new Contrast(high[rng.Below(high.Length)], low[rng.Below(low.Length)], 0, -1));
        var (rows, costs) = Costs(Enumerable.Range(0, count).Select(i => data[i % data.Count]), rng);
        double Merit(double[][] scores) => -scores.Zip(rows, (own, series) => Math.Pow(own[0] - numbers[series], 2)).Average();
        return Words.Of(Names[0], Sum(pairs), Check(high, low), costs.Weigh(Merit), Duration(data));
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
        var (indexOf, rng) = (LabelText.Indexer(Names), new Rng(0));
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
