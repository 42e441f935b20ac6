using TorchSharp;
using static TorchSharp.torch;

namespace Naed.Tests;

/// <summary>What a host program may rely on.</summary>
[Collection(nameof(Alone))]
public class GoodGuestTests
{
    public static TheoryData<string> Specs =>
        ["bank:3", "wide:4", "fourier:2,1", "lstm:1,3", "cfn:1,3", "ncde:2,4,1", "minirocket"];

    [Theory]
    [MemberData(nameof(Specs))]
    public void The_global_generator_and_default_type_are_the_hosts(string spec)
    {
        var options = Toy.Quick(spec) with { Steps = 10 };
        double[] Fit() => Classifier.Train(Toy.Waves(20, 12), options).Probabilities(Toy.Waves(5, 12));
        double[] usual = Fit();
        using var state = random.get_rng_state();
        set_default_dtype(ScalarType.Float64);
        try
        {
            Close.Within(0, usual, Fit());
        }
        finally
        {
            set_default_dtype(ScalarType.Float32);
        }

        Assert.Equal(state.data<byte>(), random.get_rng_state().data<byte>());
    }

    [Fact]
    public void Fits_that_overlap_leave_the_thread_count_as_it_was()
    {
        static T OnNewThread<T>(Func<T> work) => Task.Factory.StartNew(work, TaskCreationOptions.LongRunning).Result;
        int before = get_num_threads();
        set_num_threads(3);

        // The second begins while the first is under way, and ends after it.
        using var second = new Barrier(2);
        var first = new SerialTorch();
        var other = Task.Factory.StartNew(
            () =>
            {
                using var serial = new SerialTorch();
                second.SignalAndWait();
                second.SignalAndWait();
                return get_num_threads();
            },
            TaskCreationOptions.LongRunning);
        second.SignalAndWait();
        first.Dispose();
        second.SignalAndWait();

        Assert.Equal((1, 3, 3), (OnNewThread(() => other.Result), get_num_threads(), OnNewThread(get_num_threads)));
        set_num_threads(before);
    }

    [Theory]
    [InlineData("bank.json", 1)]
    [InlineData("bank.json", 8)]
    [InlineData("minirocket.json", 1)]
    public void A_very_long_series_leaves_no_buffer_behind(string file, int count)
    {
        var model = Classifier.Load(Path.Combine(AppContext.BaseDirectory, "Fixtures", "format-1", file));
        var series = Series.FromChannels([.. model.ChannelNames.Select(_ => new double[] { 0, 1 })], times: [0, 30_000]);
        long held = GC.GetTotalMemory(forceFullCollection: true),
            allocated = GC.GetTotalAllocatedBytes();
        Assert.All(model.Predict(new SeriesSet(Enumerable.Repeat(series, count))), prediction =>
            Assert.NotNull(prediction.Label));

        Assert.InRange(GC.GetTotalMemory(forceFullCollection: true) - held, long.MinValue, 3_000_000);
        if (model.HasEquations && count == 1)
            Assert.InRange(GC.GetTotalAllocatedBytes() - allocated, 0, 3_000_000);
    }

    [Fact]
    public void A_bank_without_block_1_answers_for_its_first_block()
    {
        var fitted = Toy.Model("bank:5").Fitted;
        var bank = fitted.Bank with { Blocks = [.. fitted.Bank.Blocks.Where(block => block.Number != 1)] };
        var equations = Toy.EquationsOf(bank, fitted.Preprocessing, fitted.Objective.ScoreNames);

        Assert.Equal($"{equations.FixedPoints(equations.Blocks[0])[0]}", $"{equations.FixedPoints()[0]}");
        Assert.Single(equations.FixedPoints(reach: 3));
        Assert.Equal(equations["h1", "h2", equations.Blocks[0]], equations["h1", "h2"]);
        Assert.Throws<InputException>(() => equations.FixedPoints(1));
    }

    [Fact]
    public void Records_print_their_lists()
    {
        Assert.Equal(
            "Prediction { Label = a, Probabilities = [0.75, 0.25], Warnings = [] }",
            $"{new Prediction("a", [0.75, 0.25])}");
        Assert.All(new object[] { Toy.Model("bank:5").Training, new TrainingOptions(), new ReadOptions() }, record =>
            Assert.DoesNotMatch(@"System\.|\w\[\]", $"{record}"));
    }

    [Fact]
    public void A_custom_dictionary_follows_the_equation_and_outlives_it()
    {
        using var terms = new Shifted();
        using (var ode = new ForcedOde(terms, channels: 1).to(ScalarType.Float64))
            Assert.Equal(ScalarType.Float64, ode.call(ones(1, 3, 1, ScalarType.Float64)).dtype);

        Assert.Equal(ScalarType.Float64, terms.get_buffer("shift").dtype);
        Assert.Equal([3], terms.call(ones(1, 1, ScalarType.Float64)).Numbers());
    }

    private sealed class Shifted : TermDictionary
    {
        public Shifted()
            : base(1, ["3 h1"]) => register_buffer("shift", 3 * ones(1, 1));

        public override Tensor forward(Tensor input) => input.matmul(get_buffer("shift"));
    }
}
