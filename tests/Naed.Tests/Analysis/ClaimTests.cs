using System.Text.Json.Nodes;

namespace Naed.Tests;

/// <summary>Made-up data on which it is easy to say something false, each with its truth.</summary>
public sealed class ClaimTests : IDisposable
{
    private const string Axes = "--axes series,channels,samples";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Arbitrary_labels_of_recordings_are_not_validated_on_their_own_windows()
    {
        // Its eight tones happen to come in pairs, so the figure may still be high. The interval must not rest on it.
        var json = Run("arbitrary-labels --window 50 --model wide:20 --json").Json;
        Assert.Equal(("recording", 8), ((string)json["validation_unit"], (int)json["validation_units"]));
        Assert.InRange((double)json["validation_interval"][0], 0, 0.68 * (double)json["validation_accuracy"]);
    }

    [Theory]
    [InlineData(4, null)]
    [InlineData(10, 5)]
    public void Over_many_such_data_sets_the_interval_holds_the_truth(int recordings, int? folds)
    {
        bool Holds(int seed)
        {
            var rng = new Rng(seed);
            Series Recording(int r) => rng.Uniform(0.2, 2) is var tone
                ? Series.FromValues(
                    [.. Enumerable.Range(0, 200).Select(t => Math.Sin(tone * t) + (0.1 * rng.Normal()))], $"{r % 2}")
                : null;
            var data = new SeriesSet(Enumerable.Range(0, 2 * recordings).Select(Recording)).Windows(25);
            return Classifier.Validate(data, new() { Model = "wide:8" }, folds) is { Low: <= 0.5, High: >= 0.5 };
        }

        Assert.InRange(Enumerable.Range(0, 20).Count(Holds), 15, 20);
    }

    [Theory]
    [InlineData("")]
    [InlineData(" --folds 0")]
    public void In_noise_there_is_nothing_to_find(string flags)
    {
        string text = Train($"noise.npz {Axes} --steps 100{flags}");
        Assert.Matches("a: nothing was learned.*\n +b: nothing was learned", text);
    }

    [Fact]
    public void A_channel_that_only_cancels_a_disturbance_has_the_share_that_its_loss_costs()
    {
        Assert.Contains("ax and ref act together", Train($"suppress.npz {Axes} --steps 300 --folds 0"));
        var shares = Explain($"suppress.npz {Axes}")["classes"].AsArray().SelectMany(own => own["channels"].AsArray());
        Assert.All(shares, own => Assert.InRange((double)own["share"], 0.35, 0.65));
    }

    [Fact]
    public void Spikes_that_point_up_or_down_about_a_mean_of_zero_are_no_level() =>
        Assert.Matches("a: the shape of ax.*\n +b: the shape of ax", Train($"skew.npz {Axes} --steps 100"));

    [Fact]
    public void A_class_at_0_lies_between_and_one_at_1_or_minus_1_further_out() => Assert.Matches(
        "a: a level of ax between the others', near 0\n +b: a level of ax further from 0\n",
        Train($"ulevel.npz {Axes} --steps 100"));

    [Fact]
    public void A_resonance_belongs_only_to_the_output_that_shows_it()
    {
        string text = Train("decoupled.csv --target-column pos --target-column heat --model poly:3,1 --folds 0");
        Assert.Matches(
            @"pos: force 100%, through a resonance near a period of 2\.1 .*\n +heat: power 100%, with a lag of 1 ", text);
        Assert.Matches("Near rest, in heat, a mode decays.*\n+Near rest, in pos, it oscillates", text);
    }

    [Fact]
    public void A_well_damped_mode_is_no_resonance()
    {
        string text = Train("dead-time.csv --target-column temp --warm-up 10 --model poly:2,1 --folds 0");
        Assert.DoesNotMatch("resonance|oscillates", text);

        Assert.Matches(@"temp: heater, after a dead time of 1[0-3] samples, with a lag of 1[4-6] samples", text);
    }

    [Theory]
    [InlineData("offset.csv --target-column p --model poly:2,1")]
    [InlineData($"offcls.npz {Axes} --model poly:2,1 --steps 200 --starts 4")]
    public void Printed_offsets_have_the_digits_that_reproduce_the_model(string line)
    {
        Train($"{line} --folds 0");
        var model = TrainedModel.Load(folder["m.json"]);
        PrintedEquationTests.Reproduces(model, model.Read(Path(line)), steps: 4);
    }

    [Theory]
    [InlineData("hammer.csv --target-column y --model poly:2,1")]
    [InlineData("heater-starts-cold.csv --target-column temp --model poly:1,1")]
    public void A_right_equation_fits_under_blows_and_from_a_cold_start(string line)
    {
        var run = Run($"{line} --folds 0 --json");
        Assert.InRange((double)run.Json["train_r_squared"], 0.999, 1);
        Assert.DoesNotContain("warning", run.Error);
    }

    [Fact]
    public void An_inputs_overload_is_still_a_gap_and_an_output_may_answer_a_blow_at_once()
    {
        var rng = new Rng(0);
        double[] blows = [.. Enumerable.Range(0, 400).Select(t => t == 50 ? 9.9e37 : t % 130 == 100 ? 500 : 0.01 * rng.Normal())];
        double[] answers = [.. blows.Select((x, t) => t == 200 ? 900 : (x < 1e30 ? 2 * x : 0) + (0.01 * rng.Normal()))];
        Assert.Collection(
            new SeriesSet([Series.FromChannels([blows, answers])], ["u", "y"]).WithOutputs("y").Warnings,
            warning => Assert.Contains("sample 51: 9.9e+37", warning),
            warning => Assert.Contains("sample 201: 900", warning));
    }

    private static string Path(string line) =>
        System.IO.Path.Combine(AppContext.BaseDirectory, "Fixtures", "claims", line.Split(' ')[0]);

    private Tool Run(string line) => Tool.Run(["train", Path(line), .. line.Split(' ')[1..], "--out", folder["m.json"]]);

    private string Train(string line) => Run(line).Output.ReplaceLineEndings("\n");

    private JsonNode Explain(string line) =>
        Tool.Run(["explain", folder["m.json"], "--json", "--data", Path(line), .. line.Split(' ')[1..]]).Json;
}
