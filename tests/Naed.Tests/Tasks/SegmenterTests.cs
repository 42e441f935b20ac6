using static TorchSharp.torch;

namespace Naed.Tests;

public class SegmenterTests
{
    private static readonly Series Test = Recordings.Regimes(400, seed: 1)[0];

    private static Segmenter Model => (Segmenter)Recordings.Model(TaskKind.Segmentation, "bank");

    [Theory]
    [InlineData("bank")]
    [InlineData("rnn:1,12")]
    public void No_answer_depends_on_a_later_sample_even_across_a_gap(string spec)
    {
        var model = Recordings.Model(TaskKind.Segmentation, spec);
        double[] whole = model.Answers(new([Test]));
        int[] gaps = [.. Enumerable.Range(0, Test.Length).Where(t => double.IsNaN(Test[t, 0]))];
        Assert.NotEmpty(gaps);
        foreach (int known in gaps.Select(t => t + 1).Concat([1, 2, 3, 101, 102]))
        {
            var otherFuture = Test.WithValues([.. Test.Values.ToArray().Select((value, i) => i < 2 * known ? value : 50 + i)], 2);
            Close.Within(0, whole[..(3 * known)], model.Answers(new([otherFuture]))[..(3 * known)]);
            Close.Within(1e-6, whole[..(3 * known)], model.Answers(new([Test.Piece(0, known)])));
        }
    }

    // Wide blocks meet each pass at another phase of their grid.
    [Theory]
    [InlineData("bank:10", 1e-3)]
    [InlineData("bank", 0.25)]
    public void A_stream_agrees_with_predict_allocates_nothing_and_forgets(string spec, double tolerance)
    {
        var model = (Segmenter)Recordings.Model(TaskKind.Segmentation, spec);
        var stream = model.OpenStream();
        double[] answers = new double[3 * Test.Length];
        void Pass(double start)
        {
            for (int t = 0; t < Test.Length; t++)
                stream.Push(start + Test.Times[t], Test.Values.Slice(2 * t, 2), answers.AsSpan(3 * t, 3));
        }

        Pass(0);
        Close.Within(1e-5, model.Answers(new([Test])), answers);
        double[] first = [.. answers];
        long before = GC.GetAllocatedBytesForCurrentThread();
        for (int pass = 1; pass < 100; pass++)
            Pass(256 * pass);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        Close.Within(tolerance, first[600..], answers[600..]);

        Assert.Throws<InputException>(() => Pass(0));
        stream.Reset();
        Pass(0);
        Close.Within(0, first, answers);
    }

    [Fact]
    public void The_stepped_model_has_the_loss_that_the_adjoint_trains()
    {
        var data = Recordings.Regimes();
        var pieces = SamplePlan.Pieces(new(data, (IObjective)Model.Fitted.Objective, Model.Fitted.Preprocessing), 30);
        pieces = pieces.With(pieces.Series.Subset([70]));
        var (bank, sizes) = new BankPlan(new() { Blocks = 19, Slowest = 3 }, new()).DrawBlocks(pieces, new Rng(0));
        bank = bank with { Form = Model.Fitted.Bank.Form };
        using var network = new FadingNetwork(bank, pieces.Objective, new() { StepSizes = sizes }, readsBlocks: true, new Rng(0));
        var rng = new Rng(1);
        foreach (int i in Enumerable.Range(0, network.Values.Length).Where(i => network.Values[i] == 0))
            network.Values[i] = (float)rng.Uniform(-0.3, 0.3);

        // The read-out of a batch is normalised over its scored nodes, so the model is frozen on the same ones.
        using var scope = NewDisposeScope();
        var batch = new BatchSampler(pieces, new() { Steps = 1, BatchSize = 2, LearningRates = [1] }, CPU, rng).Next();
        int[] seen = FadingNetwork.NodesForMoments(pieces[0].Length);
        foreach (int i in Enumerable.Range(0, batch.Targets.Length))
            batch.Targets[i] = seen.Contains(i / 3 % pieces[0].Length) ? (i % 3 == 0 ? 1 : 0) : float.NaN;
        double[] scores = network.Freeze([[pieces[0]]]).Scores([pieces[0]], 1)[0];
        double stepped = pieces.Objective.Loss(scores, batch.Targets.AsSpan(0, scores.Length));
        Close.Relative(1e-3, [network.Differentiate(batch, new float[network.Values.Length])], [stepped]);
    }

    [Fact]
    public void A_class_of_one_sample_in_fifty_is_found_among_unlabelled_stretches()
    {
        static SeriesSet Bursts(int seed)
        {
            var rng = new Rng(seed);
            static bool IsBurst(int t) => t % 1500 is >= 700 and < 730;
            var times = Enumerable.Range(0, 9000);
            var series = Series.FromValues([.. times.Select(t => (0.5 * rng.Normal()) + (IsBurst(t) ? 2 * Math.Sin(t) : 0))]);
            return new([series.WithLabels([.. times.Select(t => t % 1500 < 400 ? null : IsBurst(t) ? "burst" : "calm")])]);
        }

        var scores = Segmenter.Train(Bursts(0), new() { Model = "bank:12" }).Evaluate(Bursts(1));
        Assert.InRange(scores.Samples.F1[0], 0.8, 1);
        Assert.Equal((12, 0, 6600), (scores.Changes, scores.MissedChanges, scores.Samples.Counts.Sum()));
    }

    [Fact]
    public void The_delay_counts_from_each_change_and_a_missed_one_is_told()
    {
        const string Given = "aaabbbb aaccbb", Said = "aaaaabbbaaaaab";
        var series = Series.FromValues(new double[Given.Length], times: [.. Given.Select((_, t) => 10.0 * t)]);
        var data = new SeriesSet([series.WithLabels([.. Given.Select(c => $"{c}".Trim())])]);
        Prediction[] answers = [.. Said.Select(c => new Prediction($"{c}", [0.4, 0.3, 0.3]))];
        var scores =
            Evaluation.Of(["a", "b", "c"], data, Given.Select(c => $"{c}").Zip(answers).Where(own => own.First != " "), []);
        Assert.Equal([20, double.NaN, 10], SampleEvaluation.Delays(data[0], answers));
        Close.Within(1e-12, [8.0 / 13, 10.0 / 15, 6.0 / 9, 0], [scores.Accuracy, .. scores.F1]);
    }

    [Fact]
    public void Spans_start_at_the_change_and_a_flicker_starts_none()
    {
        var merger = new SpanMerger(Model.Fitted);
        int Said(int t) => t is 0 or 20 or 21 or 70 ? 2 : t < 50 ? 0 : 1;
        var ended = Enumerable
            .Range(0, 100)
            .Select(t => merger.Push(0.5 * t, [.. Enumerable.Range(0, 3).Select(k => k == Said(t) ? 1.0 : 0)]))
            .ToList();
        Assert.Equal(
            [new(0, 24.5, Model.Labels[0]), new(25, 49.5, Model.Labels[1])], ended.Append(merger.Close()).OfType<LabelledSpan>());
        Assert.InRange(Model.Spans(Test).Count, 7, 8);
    }

    [Theory]
    [InlineData(1, 3)]
    [InlineData(2, 1)]
    [InlineData(6, 2)]
    public void No_sample_is_on_both_sides_of_a_split_and_each_is_held_out_once(int recordings, int turns)
    {
        var data = new SeriesSet(
            Enumerable
                .Range(0, recordings)
                .Select(r =>
                    Series
                        .FromValues([.. Enumerable.Range(1000 * r, 500).Select(t => (double)t)])
                        .WithLabels([.. Enumerable.Range(0, 500).Select(t => $"{t / 9 % 2}")])));
        static IEnumerable<double> Samples(SeriesSet side) => side.SelectMany(series => series.Values.ToArray());
        var sides = Folds.Of(data, 4, new Rng(0), turns).Sides().ToList();
        Assert.All(sides, fold => Assert.Equal(Samples(data), Samples(fold.Train).Concat(Samples(fold.Held)).Order()));
        Assert.Equal(Samples(data), sides.SelectMany(fold => Samples(fold.Held)).Order());
        Assert.All(sides[0].Held, piece => Assert.Equal($"{(int)piece[5, 0] % 1000 / 9 % 2}", piece.LabelAt(5)));
    }
}
