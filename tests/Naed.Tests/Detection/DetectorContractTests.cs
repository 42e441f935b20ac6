using System.Text.Json.Nodes;
using static Naed.Tests.Machines;

namespace Naed.Tests;

/// <summary>A detector's fast paths, stream, file and scores, against their plain forms.</summary>
public class DetectorContractTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(13)]
    [InlineData(70)]
    public void A_codebook_finds_what_a_plain_search_does(int count)
    {
        var rng = new Rng(count);
        float[] Draw(int size) => [.. Enumerable.Range(0, size * Codebook.Width).Select(_ => (float)rng.Normal())];
        var codebook = new Codebook(Draw(count));
        Assert.All(Draw(20).Chunk(Codebook.Width), point =>
        {
            var (code, distance) = codebook.Codes.Chunk(Codebook.Width)
                .Select(own => Math.Sqrt(own.Zip(point, (a, b) => Math.Pow(a - b, 2)).Sum())).Index().MinBy(own => own.Item);
            Assert.Equal(code, codebook.Nearest(point, new float[codebook.Room]));
            Assert.Equal(distance, codebook.Distance(point), 1e-5);
        });
    }

    [Fact]
    public void A_block_holds_its_window_also_across_a_usual_gap()
    {
        static double Signal(double t) => Math.Sin(t / 12) + (0.01 * t);
        var state = new ChannelState(new(0, 1), new(0.5, 2), [3]);
        for (int t = 0; t <= 400; t++)
            state.Take(0.5, t % 10 == 5 ? double.NaN : Signal(t));
        double[] h = [.. Enumerable.Range(0, Filter.States).Select(i => (double)state[3][i])], ages = [0.1, 0.4, 0.9];
        Assert.True(state.IsFull(3));
        Close.Within(0.03, ages.Select(age => Signal(400 - (64 * age))), ages.Select(age => Filter.Recall(h, age)));
    }

    [Fact]
    public void The_scores_by_probe_that_set_the_threshold_are_those_of_the_stream()
    {
        var (running, series) = (Pump.Running, Normal("gaps", 1500, 1)[0]);
        var (traces, sum) = (new Traces(running, [series]), new ScoreSum(series.Length, centred: false));
        foreach (var probe in running.Probes)
        {
            foreach (var (indicator, averages) in probe.Indicators.Zip(traces.Causal(_ => probe)))
                sum.Add(probe, indicator, averages);
        }

        Close.Relative(1e-5, Pump.Predict(series), sum.Finish().Select(score => (double)score));
    }

    [Fact]
    public void A_stream_gives_the_scores_of_predict_allocates_nothing_and_refuses_a_bad_sample_unharmed()
    {
        var (series, stream, scores) = (Faulty(AlarmKind.Stuck, 3, 1), Pump.OpenStream(), new double[2000]);
        stream.Push([9, 9, 9, 9]);
        stream.Reset();
        Assert.Null(stream.LatestAlarm);
        scores[0] = stream.Push(series.Values[..4]);
        Assert.Throws<InputException>(() => stream.Push([1, 2]));
        Assert.Throws<InputException>(() => stream.Push([1, 2, 3, double.PositiveInfinity]));
        Assert.Throws<InputException>(() => stream.Push(0, [1, 2, 3, 4]));
        long before = GC.GetAllocatedBytesForCurrentThread();
        for (int t = 1; t < FaultStart + 100; t++)
            scores[t] = stream.Push(series.Values.Slice(4 * t, 4));
        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
        Assert.Equal(Pump.Predict(series).Take(FaultStart + 100), scores.Take(FaultStart + 100));
        Assert.Equal((true, AlarmKind.Stuck), (stream.IsAlarm, stream.LatestAlarm.Causes[0].Kind));
    }

    [Fact]
    public void Units_threads_and_a_round_trip_through_the_file_change_nothing()
    {
        var (data, series) = (Normal("gaps", 900, 0), Faulty(AlarmKind.Level, 1, 1));
        string json = ModelFile.ToJson(Detector.Train(data).Fitted);
        Assert.Equal(json, ModelFile.ToJson(Detector.Train(data, new() { Threads = 1 }).Fitted));
        var loaded = Load(json);
        Assert.Equal(json, ModelFile.ToJson(loaded.Fitted));
        Assert.Equal(Detector.Train(data).Predict(series, centred: true), loaded.Predict(series, centred: true));

        static SeriesSet Scaled(SeriesSet set) => new(set.Changed((_, _, value) => 1e-9 * (value + 50))
            .Select(one => one.WithTimes([.. one.Times.ToArray().Select(time => 1e5 + (time / 64))])), set.ChannelNames);
        Close.Relative(0.01, loaded.Predict(series), Detector.Train(Scaled(data)).Predict(Scaled(new([series]))[0]));
    }

    [Fact]
    public void An_overload_raises_an_alarm_that_ends()
    {
        var scores = Pump.Predict(Normal("pump", 6000, 1).Changed((t, c, value) => t == 1000 && c == 1 ? 1e300 : value)[0]);
        Assert.InRange(scores[1000], 5 * Pump.Threshold, 100);
        Assert.InRange(scores.Skip(3500).Average(), 0, Pump.Threshold);
    }

    [Theory]
    [InlineData("threshold", "-1")]
    [InlineData("clocks", "[]")]
    [InlineData("probes/0/channel", "-1")]
    [InlineData("probes/0/block", "7")]
    [InlineData("probes/0/codes", "[[1, 2]]")]
    [InlineData("probes/0/indicators", "[[1, 1, 0, 0, 0, 0, 0]]")]
    [InlineData("probes/0/measure", "\"Relation\"")]
    [InlineData("probes/0/partners", "[9]")]
    public void A_damaged_file_is_refused(string path, string value)
    {
        var root = JsonNode.Parse(ModelFile.ToJson(Detector.Train(Normal("cycle", 100, 0)).Fitted));
        var parent = path.Split('/')[..^1].Aggregate(root["detector"], (node, key) => key == "0" ? node[0] : node[key]);
        parent[path.Split('/')[^1]] = JsonNode.Parse(value);
        Assert.Contains("is damaged", Assert.Throws<InputException>(() => Load(root.ToJsonString())).Message);
    }

    [Fact]
    public void One_hit_finds_an_event_but_earns_none_of_its_other_samples()
    {
        var series = Faulty(AlarmKind.Spike, 0, 1);
        bool[] alarms = [.. Pump.Predict(series).Select(score => score > Pump.Threshold)];

        // The second event is where nothing happens, and the first ends with the spike.
        int quiet = Enumerable.Range(100, 900).First(t => !alarms.AsSpan(t, 20).Contains(true));
        int start = Array.LastIndexOf(alarms, true, FaultStart - 1) is var last ? Math.Max(last + 1, FaultStart - 40) : 0;
        bool IsFault(int t) => (t >= start && t <= FaultStart) || (t >= quiet && t < quiet + 20);
        SeriesSet Labelled(string normal) => new([series.WithLabels([.. alarms.Select((_, t) => IsFault(t) ? "leak" : normal)])]);
        Assert.All([Labelled("ok"), Labelled(null)], data =>
        {
            var card = Pump.Evaluate(data);
            int faults = FaultStart - start + 21, wrong = alarms.Count(alarm => alarm) - 1;
            Assert.Equal((2, 1, FaultStart - start), (card.Events, card.EventsFound, card.Delay));
            Close.Within(1e-12, [1.0 / faults, 1.0 / (wrong + 1), (double)wrong / (2000 - faults)],
                [card.Recall, card.Precision, card.FalseAlarms]);
            Assert.Equal(2 / ((1 / card.Recall) + (1 / card.Precision)), card.F1, 1e-12);
            Assert.Equal(Pump.Alarms(series).Count - 1, card.FalseSpans);
        });
    }

    [Fact]
    public void Average_precision_is_1_where_the_labels_follow_the_scores_and_the_share_of_faults_where_they_do_not()
    {
        var series = Normal("pump", 4000, 1)[0];
        var scores = Pump.Predict(series);
        double Of(Func<int, bool> isFault) =>
            Pump.Evaluate(new([series.WithLabels([.. scores.Select((_, t) => isFault(t) ? "1" : "0")])])).AveragePrecision;
        Assert.Equal(1, Of(t => scores[t] > 0.4), 1e-12);
        Assert.Equal(0.2, Of(t => t % 5 == 0), 0.02);
    }

    private static Detector Load(string json) => Detector.Load(new MemoryStream(System.Text.Encoding.UTF8.GetBytes(json)));
}
