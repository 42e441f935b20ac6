using System.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace Naed.Tests;

/// <summary>
/// Truths are planted in one of four channels of coloured noise, two seconds at 64 Hz, and must be found again.
/// </summary>
public class ExplanationTests
{
    private const int Samples = 128, Rate = 64;

    private static readonly string[] Channels = ["ax", "ay", "az", "gyro"];

    [Theory(Explicit = true)]
    [InlineData("tone")]
    [InlineData("burst")]
    [InlineData("level")]
    [InlineData("idle")]
    public void The_default_model_finds_a_planted_truth_with_nine_seeds_in_ten(string kind)
    {
        int found = Enumerable.Range(0, 10).Count(seed => IsFound(kind, seed, new() { Seed = seed }));
        TestContext.Current.TestOutputHelper.WriteLine($"{kind}: {found} of 10");
        Assert.InRange(found, 9, 10);
    }

    [Theory]
    [InlineData("tone", "bank")]
    [InlineData("tone", "wide")]
    [InlineData("burst", "wide")]
    [InlineData("level", "poly:2,1")]
    [InlineData("tone", "ensemble", Explicit = true)]
    public void Each_kind_of_model_is_explained(string kind, string spec) =>
        Assert.True(IsFound(kind, 0, new() { Model = spec, Steps = 150, Starts = 1 }, strength: 2.5));

    [Fact]
    public void Removing_what_is_named_costs_far_more_than_removing_as_much_at_random()
    {
        var (train, test) = (Planted("tone", 3, strength: 1.5), Planted("tone", 3, draw: 1, strength: 1.5));
        var model = Classifier.Train(train);
        var finding = model.Explain(train).Findings[1];
        double Cost(int channel, double frequency) =>
            model.Evaluate(test).Accuracy
            - model.Evaluate(test.With(test.Select(series => WithoutBand(series, channel, frequency)))).Accuracy;
        var rng = new Rng(0);
        double named = Cost(Array.IndexOf(Channels, finding.Channels[0].Name), finding.Frequency);
        double random = Enumerable.Range(0, 20).Average(_ => Cost(rng.Below(4), Math.Pow(30, rng.Uniform())));
        TestContext.Current.TestOutputHelper.WriteLine($"named {named}, at random {random}");
        Assert.InRange(named, Math.Max(0.3, 5 * random), 1);
    }

    [Theory]
    [InlineData("bank:6")]
    [InlineData("wide:20")]
    [InlineData("fourier:2,1")]
    public void The_evidence_adds_up_to_the_change_of_the_scores(string spec)
    {
        var (model, own) = (Toy.Model(spec).Fitted, Toy.Waves(1, channels: 2)[0]);
        own = own.WithTimes([.. own.Times.ToArray().Select(t => t * model.Preprocessing.Step / model.Preprocessing.TimeScale)]);
        var other = own.WithValues([.. own.Values.ToArray().Select((value, i) => value + (0.02 * (1 + Math.Sin(i / 9.0))))], 2);
        double Lead(Series series) => model.Scores([series], 1)[0] is var scores ? scores[0] - scores[2] : 0;
        var evidence = Contrasts.Weigh(model, [new(own, other, 0, 2)], 1).Single().Evidence;
        Close.Relative(0.1, [Lead(own) - Lead(other)], [evidence.OfChannel(0) + evidence.OfChannel(1)]);
        Close.Relative(1e-6, [evidence.OfChannel(0), evidence.OfChannel(1)], evidence.ByMoment.Select(row => row.Sum()));
    }

    [Fact]
    public void The_tool_says_it_on_one_screen_in_hertz_and_in_json()
    {
        using var folder = new TempFolder();
        Planted("tone", 2, strength: 2).Write(folder["data.csv"]);
        var (channel, frequency, _) = Truth(2);
        string[] data = [folder["data.csv"], "--rate", $"{Rate}"];
        string trained = Tool.Run(["train", .. data, "--out", folder["m.json"]]).Output;
        string[] explain = ["explain", folder["m.json"], "--data", .. data];
        Assert.All([trained, Tool.Run(explain).Output], text =>
        {
            Assert.InRange(text.AsSpan().Count('\n'), 8, 24);
            Assert.Matches($@"planted: more movement of {Channels[channel]} near [\d.]+ Hz", text);
            Assert.Matches(@"block \d+ is a .*pass filter .* Hz", text);
        });
        Assert.Matches(@"Block \d+.*filter.*\s+dh1/dt = .*x\[ax\]", Tool.Run([.. explain, "--equations"]).Output);

        var planted = Tool.Run([.. explain, "--json"]).Json["classes"][1];
        Assert.Equal(("planted", Channels[channel]), ((string)planted["label"], (string)planted["channels"][0]["name"]));
        Close.Relative(0.15, [frequency], [(double)planted["frequency"]]);
        Assert.Matches(
            $@"Why 'planted' \(.*\) and not 'plain'.*\s+planted: more movement of {Channels[channel]}",
            Tool.Run([.. explain, "--series", "1"]).Output);
        Tool.Run("explain", folder["m.json"], "--json").Refused("--data");
        Tool.Run([.. explain, "--series", "none"]).Refused("has no one series");
    }

    [Fact]
    public void A_block_is_described_by_its_resonance()
    {
        // h'' + 0.05 h' + 0.25 h = x in model time, which runs twice as fast as the data's: a period of 2 pi, and a width of 0.1.
        var model = Toy.ByHand(Terms.Polynomial(2, 1), [0, 0, 1, 0, -0.25f, -0.05f], [0, 1], [1, 0, -1, 0]);
        Assert.Matches(@"band-pass filter at a period of 6\.[1-4] units of time, 1\d% wide", $"{model.Equations}");
    }

    [Fact]
    public void Numbers_outputs_and_the_labels_of_samples_have_a_form_of_their_own()
    {
        string Of(TaskKind task, string spec) => $"{Recordings.Model(task, spec).Explain(Recordings.For(task))}";
        Assert.Contains("depth: a higher level of x1", Of(TaskKind.Regression, "poly:2,1"));
        Assert.Matches(@"y: u, through a resonance near a period of 6\.[23] ", Of(TaskKind.Simulation, "poly:2,3"));

        // The fast wave turns by 1.3 for each sample, and samples are half a unit apart.
        var findings = Recordings
            .Model(TaskKind.Segmentation, "bank:10")
            .Explain(Recordings.Regimes(4500))
            .Findings.ToDictionary(own => own.Label);
        Assert.Matches(@"more movement of a[xy] near a period of 2\.[2-6] ", $"{findings[Toy.Hostile[1]]}");
        Assert.Contains("a higher level of ay", $"{findings[Toy.Hostile[2]]}");
    }

    private static (int Channel, double Frequency, double Start) Truth(int seed) =>
        new Rng(seed) is var rng ? (seed % 4, 3 * Math.Pow(7, rng.Uniform()), rng.Uniform(0.1, 1.6)) : default;

    private static SeriesSet Planted(string kind, int seed, int draw = 0, double strength = 1)
    {
        var ((channel, frequency, start), rng) = (Truth(seed), new Rng(1000 + (2 * seed) + draw));
        double[] times = [.. Enumerable.Range(0, Samples).Select(t => (double)t / Rate)];
        double[] Channel(int c, bool planted)
        {
            double noise = rng.Normal(), phase = rng.Uniform(0, 2);
            double Signal(double t) => kind switch
            {
                "tone" when c == channel => 0.8 * double.SinPi((2 * frequency * t) + phase),
                "idle" when c != channel => 0.8 * double.SinPi((2 * frequency * t) + phase),
                "burst" when c == channel && t >= start && t < start + 0.25 => 3 * rng.Normal(),
                "level" when c == channel => 0.8,
                _ => 0,
            };
            return [.. times.Select(t => (noise = (0.5 * noise) + (0.87 * rng.Normal())) + (planted ? strength * Signal(t) : 0))];
        }

        Series One(int i) =>
            Series.FromChannels([.. Channels.Select((_, c) => Channel(c, i % 2 == 1))], i % 2 == 1 ? "planted" : "plain", times);
        return new(Enumerable.Range(0, 80).Select(One), Channels);
    }

    private static bool IsFound(string kind, int seed, TrainingOptions options, double strength = 1)
    {
        var (data, (channel, frequency, start)) = (Planted(kind, seed, strength: strength), Truth(seed));
        var finding = Classifier.Train(data, options).Explain(data).Findings[1];
        TestContext.Current.TestOutputHelper.WriteLine($"{Channels[channel]}, {frequency:F1} Hz, {start:F2} s; {finding}");
        bool named = finding.Channels[0].Name == Channels[channel];
        return kind switch
        {
            "tone" => named && Math.Abs((finding.Frequency / frequency) - 1) <= 0.15 && finding is { Direction: 1, Start: null },
            "burst" => named && finding.Start >= start - 0.1 && finding.End <= start + 0.35,
            "level" => named && finding is { Frequency: 0, Direction: 1 },
            _ => finding.Channels[^1] is { Share: < 0.05 } last && last.Name == Channels[channel],
        };
    }

    // Two thirds of an octave.
    private static Series WithoutBand(Series series, int channel, double frequency)
    {
        Complex[] spectrum = [.. Enumerable.Range(0, Samples).Select(t => new Complex(series[t, channel], 0))];
        Fourier.Forward(spectrum);
        foreach (int j in Enumerable
                .Range(1, Samples - 1)
                .Where(j => Math.Abs(Math.Log2(Math.Min(j, Samples - j) / 2.0 / frequency)) < 1 / 3.0))
        {
            spectrum[j] = 0;
        }

        Fourier.Inverse(spectrum);
        return series.WithValues(
            [.. series.Values.ToArray().Select((value, i) => i % 4 == channel ? spectrum[i / 4].Real : value)], 4);
    }
}
