using static Naed.Tests.Machines;

namespace Naed.Tests;

/// <summary>What a detector finds and says, against a known truth.</summary>
public class DetectorTests
{
    public static TheoryData<string> Kinds => [.. Processes];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Fresh_normal_data_has_the_share_of_false_alarms_that_was_asked_for(string process)
    {
        // One detector's share is that of some twenty alarms, so the mean of three is held to the factor of two.
        Detector[] models = [.. Enumerable.Range(0, 3)
            .Select(seed => Detector.Train(Normal(process, 12_000, seed), new() { FalseAlarms = 0.02 }))];
        Assert.InRange(models.Select((model, seed) => Share(model, Normal(process, 20_000, 100 + seed)[0])).Average(), 0.01,
            0.04);
        Assert.InRange(models.Select((model, seed) => Share(model, Normal(process, 20_000, 100 + seed)[0], true)).Average(),
            0.005, 0.04);
        Assert.InRange(models.Average(model => model.Validation.Value), 0.01, 0.04);
    }

    [Theory]
    [InlineData(AlarmKind.Shape, 0)]
    [InlineData(AlarmKind.Level, 1)]
    [InlineData(AlarmKind.Level, 3)]
    [InlineData(AlarmKind.Spike, 0)]
    [InlineData(AlarmKind.Spike, 3)]
    [InlineData(AlarmKind.Stuck, 2)]
    [InlineData(AlarmKind.Stuck, 3)]
    [InlineData(AlarmKind.Relation, 2)]
    public void A_planted_fault_is_found_with_its_channel_and_kind_for_nine_seeds_in_ten(AlarmKind kind, int channel)
    {
        bool Named(AlarmCause cause) =>
            cause?.Kind == kind && cause.Partners.Append(cause.Channel).Contains(PumpChannels[channel]);
        Assert.All([false, true], centred => Assert.InRange(
            Enumerable.Range(1, 10).Count(seed => Named(AtFault(Pump, Faulty(kind, channel, seed), centred)?.Causes[0])), 9, 10));
    }

    [Fact]
    public void A_broken_relation_shows_in_neither_channel_alone_and_only_true_relations_are_stated()
    {
        var related = Pump.Running.Probes.Where(probe => probe.Measure == Measure.Relation).ToList();
        Assert.Equal(["1~2", "2~1"], related.Select(probe => $"{probe.Channel}~{string.Join(',', probe.Partners)}"));
        var (alone, broken) = (Detector.Train(new([Normal("pump", 5000, 0)[0].WithChannels([2])])),
            Faulty(AlarmKind.Relation, 2, 1));
        double During(Detector model, Series series) =>
            model.Predict(series).Skip(FaultStart).Take(FaultLength).Average(score => score > model.Threshold ? 1.0 : 0);
        Assert.InRange(During(alone, broken.WithChannels([2])), 0, 0.2);
        Assert.InRange(During(Pump, broken), 0.8, 1);
    }

    [Fact]
    public void The_one_faulty_channel_of_a_hundred_is_named_beside_constant_and_empty_ones()
    {
        Series Wide(int length, int seed) => Series.FromChannels(
        [
            .. Enumerable.Range(0, 98).Select(c => Normal(c % 2 == 0 ? "cycle" : "slow", length, seed + c)[0].Values.ToArray()),
            [.. Enumerable.Repeat(3.0, length)],
            [.. Enumerable.Repeat(double.NaN, length)],
        ]);
        var model = Detector.Train(new([Wide(1500, 0)]));
        var faulty = new SeriesSet([Wide(1500, 1000)])
            .Changed((t, c, value) => c == 40 && t is >= FaultStart and < FaultStart + 50 ? 0.25 : value);
        Assert.Equal("'x41' is stuck at one value for 50 samples", $"{AtFault(model, faulty[0], false).Causes[0]}");
        Assert.Contains(model.Validation.Scores.Warnings, warning => warning.Contains("never changes in x99"));
        Assert.Contains(model.Validation.Scores.Warnings, warning => warning.Contains("too few values of x100"));
        Assert.InRange(model.Parameters, 50_000, 300_000);
    }

    [Fact]
    public void A_centred_score_peaks_at_the_fault_and_a_causal_one_uses_nothing_later()
    {
        var faulty = Faulty(AlarmKind.Shape, 0, 1);
        double Middle(IReadOnlyList<double> scores) =>
            scores.Index().Where(own => own.Item > scores.Max() / 2).Average(own => own.Index);
        Assert.InRange(Middle(Pump.Predict(faulty, centred: true)) - (FaultStart + (FaultLength / 2)), -12, 12);
        Assert.InRange(Middle(Pump.Predict(faulty)) - (FaultStart + (FaultLength / 2)), 15, 150);
        Assert.Equal(Pump.Predict(faulty).Take(FaultStart + 40), Pump.Predict(faulty.Piece(0, FaultStart + 40)));
    }

    [Fact]
    public void The_time_scale_of_a_cause_follows_that_of_the_fault()
    {
        var model = Detector.Train(Normal("cycle", 6000, 0));
        double Scale(double period) => AtFault(
            model,
            Normal("cycle", 2000, 1).Changed((t, _, value) => t is >= FaultStart and < FaultStart + 400
            ? value + (0.4 * Math.Sin(Math.Tau * (t - FaultStart) / period)) : value)[0],
            false).Causes[0].TimeScale;
        Assert.InRange(Scale(5), 8, 16);
        Assert.InRange(Scale(100), 64, 512);
    }

    [Fact]
    public void Gaps_pauses_and_a_slower_channel_are_no_faults()
    {
        var fresh = Normal("pump", 6000, 1);
        var holed = fresh.Changed((t, c, value) => (t + (170 * c)) % 700 < 90 || t % 97 == c ? double.NaN : value)[0];
        var paused = fresh[0].WithTimes([.. Enumerable.Range(0, 6000).Select(t => t + (t / 1000 * 1e6))]);
        Assert.All([holed, paused], series => Assert.InRange(Share(Pump, series), 0, 0.03));

        static SeriesSet Slower(SeriesSet data) => data.Changed((t, c, value) => c == 0 && t % 5 != 4 ? double.NaN : value);
        var model = Detector.Train(Slower(Normal("pump", 6000, 0)));
        Assert.InRange(Share(model, Slower(fresh)[0]), 0, 0.04);
        Assert.Equal("shaft", AtFault(model, Slower(new([Faulty(AlarmKind.Level, 0, 1)]))[0], false).Causes[0].Channel);
    }

    [Fact]
    public void Faults_in_the_normal_data_are_named_and_left_out()
    {
        var spoiled = Normal("pump", 6000, 0)
            .Changed((t, c, value) => c == 0 && t is >= 900 and < 1000 or >= 4000 and < 4080 ? value + 4 : value);
        var (model, kept) = (Detector.Train(spoiled), Detector.Train(spoiled, new() { KeepWildValues = true }));
        Assert.Contains(model.Validation.Scores.Warnings, warning =>
            System.Text.RegularExpressions.Regex.IsMatch(warning, @"left out as faults.* 40\d\d"));
        Assert.InRange(model.Threshold / Pump.Threshold, 0.5, 1.5);
        Assert.InRange(kept.Threshold / Pump.Threshold, 2, 100);
    }

    [Fact]
    public void Data_that_drifts_or_is_short_gets_a_warning_and_plenty_of_steady_data_gets_none()
    {
        static string Warnings(SeriesSet data) => string.Join('\n', Detector.Train(data).Validation.Scores.Warnings);
        Assert.Contains(
            "drifts in x1:", Warnings(Normal("white", 4000, 0).Changed((t, c, value) => value + (c == 0 ? t / 1000.0 : 0))));
        Assert.Contains("drifts or its stretches differ",
            Warnings(Normal("white", 8000, 0).Changed((t, c, value) => c == 0 ? value * (1 + Math.Pow(t / 8000.0, 4)) : value)));
        Assert.Contains("too short to support", Warnings(Normal("white", 600, 0)));
        Assert.Equal("", Warnings(Normal("white", 20_000, 0)));
    }

    [Fact]
    public void Many_short_recordings_are_held_out_whole()
    {
        static SeriesSet Runs(int first) => new(Enumerable.Range(first, 60).Select(seed => Normal("cycle", 200, seed)[0]));
        var model = Detector.Train(Runs(0), new() { FalseAlarms = 0.03 });
        Assert.StartsWith("4 folds, by recording", model.Validation.Split);
        Assert.InRange(Runs(100).Concat(Runs(200)).Average(series => Share(model, series)), 0.01, 0.06);
    }

    [Theory]
    [InlineData(4000)]
    [InlineData(500)]
    public void Further_normal_data_is_learned_and_the_old_is_not_forgotten(int length)
    {
        static SeriesSet Other(int length, int seed) =>
            Normal("pump", length, seed).Changed((t, c, value) => c == 0 ? 2 + Math.Sin(0.3 * t) + (0.05 * value) : value);
        using var file = new MemoryStream();
        Pump.Save(file);
        var both = Detector.Load(new MemoryStream(file.ToArray())).Extend(Other(length, 1));
        Assert.InRange(Share(Pump, Other(4000, 2)[0]), 0.9, 1);
        Assert.InRange(Share(both, Other(4000, 2)[0]), 0, 0.04);
        Assert.InRange(Share(both, Normal("pump", 4000, 3)[0]), 0, 0.04);
        Assert.Equal("shaft", AtFault(both, Faulty(AlarmKind.Shape, 0, 1), false).Causes[0].Channel);
        Assert.Equal(length < 768, both.Validation.Scores.Warnings.Any(warning => warning.Contains("too few to hold any out")));
        Assert.Contains("needs its old data",
            Assert.Throws<InputException>(() => Pump.Extend(Other(100, 1), new() { FalseAlarms = 0.1 })).Message);
    }

    [Theory]
    [InlineData(5000)]
    [InlineData(800)]
    public void A_size_limit_holds_and_a_fault_is_still_found(int most)
    {
        var options = new TrainingOptions { Pruning = new() { MaxParameters = most } };
        var model = Detector.Train(Normal("pump", 4000, 0), options);
        Assert.InRange(model.Parameters, most * 0.8, most);
        Assert.Equal("shaft", AtFault(model, Faulty(AlarmKind.Shape, 0, 1), false).Causes[0].Channel);
        Assert.InRange(model.Extend(Normal("pump", 1000, 5), options with { Pruning = new() { MaxParameters = most + 100 } })
            .Parameters, model.Parameters, most + 100);
    }

    [Fact(Explicit = true)]
    public void The_runs_of_a_real_pump_rig_have_their_faults_found()
    {
        var options = new ReadOptions { EachSample = true, LabelColumn = "anomaly", IgnoreColumns = ["changepoint"] };
        var runs = SeriesSet.Read(Archive.Beside("anomalies", "SKAB/*/*.csv"), options);
        var counts = runs.Select(run => Detector.Train(runs.With([run.Piece(0, 400).With(run.Facts with { Target = null })]))
            .Evaluate(runs.With([run]), normal: "0").Counts).Aggregate((a, b) => a.Plus(b));
        Assert.InRange((double)counts.Hits / counts.Faults, 0.7, 1);
        Assert.InRange((double)counts.False / counts.Normal, 0, 0.08);
    }

    private static double Share(Detector model, Series series, bool centred = false) =>
        model.Predict(series, centred).Average(score => score > model.Running.ThresholdFor(centred) ? 1.0 : 0);

    private static Alarm AtFault(Detector model, Series series, bool centred) =>
        model.Alarms(series, centred).Where(alarm => alarm.End >= FaultStart && alarm.Start < FaultStart + FaultLength)
            .MaxBy(alarm => alarm.Score);
}
