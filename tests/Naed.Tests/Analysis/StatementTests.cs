using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;

namespace Naed.Tests;

/// <summary>
/// Cues of many kinds are planted in three channels of noise, 64 samples at 32 Hz. Whatever is then said must hold on new raw
/// series, measured here by plain sums.
/// </summary>
public class StatementTests
{
    private const int Samples = 64, Rate = 32;
    private static readonly string[] Channels = ["ax", "ay", "az"];

    // What each kind must be called for its last class. Those from the spikes on are outside the vocabulary.
    private static readonly Dictionary<string, string> Expected = new()
    {
        ["tone"] = "more movement of CH",
        ["missing tone"] = "less movement of CH",
        ["level"] = "a higher level of CH",
        ["levels on both sides"] = "a level of CH further from",
        ["middle level"] = "a level of CH between",
        ["level that one other class shares"] = "a lower level of CH",
        ["burst"] = "more movement of CH",
        ["spikes up or down"] = "the shape of CH",
        ["sawtooth reversed"] = "the shape of CH",
        ["phase of two channels"] = "act together",
        ["order of two tones"] = "the shape of CH",
        ["tone under a shared disturbance"] = "act together",
        ["nothing"] = "nothing was learned",
    };

    public static TheoryData<string> Kinds => [.. Expected.Keys];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Every_statement_holds_on_new_raw_data(string kind) =>
        Assert.InRange(Enumerable.Range(0, 2).Count(seed => IsNamed(kind, seed, "wide:48")), 1, 2);

    [Theory(Explicit = true)]
    [MemberData(nameof(Kinds))]
    public void So_does_every_statement_of_the_default_model(string kind) =>
        Assert.InRange(Enumerable.Range(3, 4).Count(seed => IsNamed(kind, seed, "bank")), 3, 4);

    [Fact]
    public void A_number_that_rises_on_both_sides_of_a_level_is_not_said_to_rise_with_it()
    {
        var data = Planted("levels on both sides", 0, draw: 0);
        data = data.WithTargets([.. data.Select(series => Math.Abs(Level(series, 0)))]);
        Assert.Contains("a level of ax further from", $"{Regressor.Train(data, new() { Model = "wide:48" }).Explain(data)}");
    }

    private static bool IsNamed(string kind, int seed, string spec)
    {
        var (data, fresh) = (Planted(kind, seed, draw: 0), Planted(kind, seed, draw: 1));
        var model = Classifier.Train(data, new() { Model = spec, Seed = seed });
        var findings = model.Explain(data).Findings;
        foreach (var finding in findings)
        {
            TestContext.Current.TestOutputHelper.WriteLine($"{Channels[seed % 3]}; {finding}");
            foreach (string statement in Regex.Replace(finding.Text, @" \(.*\)$", "").Split("; "))
                Assert.True(Holds(statement.Replace("also ", ""), fresh, finding.Label), $"{kind}, seed {seed}: {finding}");
        }

        // A channel whose loss costs much has a share, and a large share has a cost.
        double accuracy = model.Evaluate(fresh).Accuracy;
        foreach (var (c, name) in Channels.Index().Where(_ => accuracy > 0.9))
        {
            int[] donors = new Rng(0).Permutation(fresh.Count);
            var swapped = fresh.With(fresh.Map((i, j, value) => j % 3 == c ? fresh[donors[i]].Values[j] : value));
            double cost = accuracy - model.Evaluate(swapped).Accuracy,
                share = findings.Average(own => own.Channels.Single(one => one.Name == name).Share);
            Assert.True(cost > 0.25
                ? share > 0.25
                : cost > 0.05 || share < 0.25, $"{kind}, seed {seed}: {name} costs {cost}, and has {share}");
        }

        if (kind == "level that one other class shares")
            Assert.DoesNotContain(findings, own => own.Text.Contains("between"));
        return findings[^1].Text.Contains(Expected[kind].Replace("CH", Channels[seed % 3]), StringComparison.Ordinal);
    }

    private static bool Holds(string statement, SeriesSet data, string label)
    {
        if (Regex.IsMatch(statement, @"^(the shape of a.(, from .*)?|a. and a. act together|nothing was learned.*)$"))
            return true;
        var said = Regex.Match(
            statement,
            @"^(a )?(?<way>higher |lower |more |less |)(level|movement) of (?<channel>a.)( near (?<near>\S+) Hz| at " +
            @"(?<low>\S+) to (?<high>\S+) Hz)?" +
            @"( (?<way>further) from (?<centre>[-\d.]+)| (?<way>between) the others', near (?<centre>[-\d.]+))?(, from .* s " +
            @"after the start)?$");
        Assert.True(said.Success, statement);
        double Number(string name) => double.Parse(said.Groups[name].Value, CultureInfo.InvariantCulture);
        int c = Array.IndexOf(Channels, said.Groups["channel"].Value);
        double Measure(Series series) =>
            said.Groups["near"].Success ? Power(series, c, Number("near") / 1.2, Number("near") * 1.2)
            : said.Groups["low"].Success ? Power(series, c, Number("low"), Number("high"))
            : said.Groups["centre"].Success ? Math.Abs(Level(series, c) - Number("centre"))
            : Level(series, c);
        int sign = said.Groups["way"].Value.Trim() is "higher" or "more" or "further" ? 1 : -1;
        var sides = data.ToLookup(series => series.Label == label, series => sign * Measure(series));
        return sides[true].SelectMany(_ => sides[false], (own, other) => own > other ? 1.0 : 0).Average() > 0.6;
    }

    private static double Level(Series series, int c) => Enumerable.Range(0, Samples).Average(t => series[t, c]);

    private static double Power(Series series, int c, double low, double high)
    {
        double mean = Level(series, c);
        double At(double hertz) => Enumerable.Range(0, Samples)
            .Aggregate(Complex.Zero, (sum, t) =>
                sum + Complex.FromPolarCoordinates(series[t, c] - mean, 2 * Math.PI * hertz * t / Rate)).Magnitude;
        return Enumerable.Range(0, 25).Sum(i => Math.Pow(At(double.Lerp(low, Math.Min(high, Rate / 2.0), i / 24.0)), 2));
    }

    private static SeriesSet Planted(string kind, int seed, int draw)
    {
        var (truth, rng) = (new Rng(seed), new Rng(500 + (2 * seed) + draw));
        var (main, frequency, start) = (seed % 3, 2 * Math.Pow(3, truth.Uniform()), truth.Uniform(0.2, 1.4));
        int classes = kind is "middle level" or "level that one other class shares" ? 3 : 2;
        double[] times = [.. Enumerable.Range(0, Samples).Select(t => (double)t / Rate)];
        Series One(int i)
        {
            var (k, phase, side) = (i % classes, rng.Uniform(0, 2), (2 * rng.Below(2)) - 1);
            double Tone(double t, double times = 1) => double.SinPi((2 * times * frequency * t) + phase);
            double[] shared = [.. times.Select(_ => 3 * rng.Normal())];
            double Cue(int c, double t, int n) => (kind, c == main, c == (main + 1) % 3) switch
            {
                ("tone", true, _) => k * Tone(t),
                ("missing tone", true, _) => (1 - k) * Tone(t),
                ("level", true, _) => k,
                ("levels on both sides", true, _) => k * side,
                ("middle level", true, _) => new[] { -1, 1, 0 }[k],
                ("level that one other class shares", true, _) => k == 0 ? 1 : 0,
                ("level that one other class shares", _, true) => k == 1 ? 1 : 0,
                ("burst", true, _) => k == 1 && t >= start && t < start + 0.4 ? 3 * rng.Normal() : 0,
                ("spikes up or down", true, _) => ((2 * k) - 1) * ((n + (int)(8 * phase)) % 16 == 0 ? 3.75 : -0.25),
                ("sawtooth reversed", true, _) => ((2 * k) - 1) * 3 * (((n + (int)(8 * phase)) % 16 / 15.0) - 0.5),
                ("phase of two channels", true, _) => 1.5 * Tone(t),
                ("phase of two channels", _, true) => 1.5 * ((2 * k) - 1) * Tone(t),
                ("order of two tones", true, _) => 1.5 * Tone(t, t < 1 == (k == 1) ? 0.5 : 2),
                ("tone under a shared disturbance", true, _) => shared[n] + (k * Tone(t)),
                ("tone under a shared disturbance", _, true) => shared[n],
                _ => 0,
            };
            var series = Series.FromChannels(
                [.. Channels.Select((_, c) => times.Select((t, n) => Cue(c, t, n) + (0.4 * rng.Normal())).ToArray())],
                $"class {k}",
                times);
            return series.With(series.Facts with { Origin = new("", 0) { SecondsPerUnit = 1 } });
        }

        return new(Enumerable.Range(0, 40 * classes).Select(One), Channels);
    }
}
