using System.Globalization;
using System.Text.Json.Nodes;

namespace Naed.Tests;

public sealed class ModelCommandTests : IDisposable
{
    private static readonly string[] Quick = ["--model", "fourier:2,1", "--steps", "150", "--starts", "4"];
    private readonly TempFolder folder = new();
    private readonly string train, test;

    public ModelCommandTests()
    {
        static string Row(Series s) => string.Join(',', s.Values.ToArray().Select(v => v.ToString(CultureInfo.InvariantCulture)));
        static string Name(Series s) => s.Label == "class 0" ? "-1" : "=SUM(A1)";
        train = folder.Write("train.tsv", string.Concat(Toy.Waves().Select(s => $"{Name(s)}\t{Row(s).Replace(',', '\t')}\n")));
        test = folder.Write(
            "test.ts",
            "@classLabel true -1 =SUM(A1)\n@data\n" + string.Concat(Toy.Waves(10, seed: 1).Select(s => $"{Row(s)}:{Name(s)}\n")));
    }

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Train_evaluate_and_predict_agree()
    {
        var trained = Json(Tool.Run(["train", train, "--test", test, "--out", folder["m.json"], "--json", .. Quick]));
        Assert.Equal(
            (1.0, 1.0, 26),
            ((double)trained["train_accuracy"], (double)trained["test_accuracy"], (int)trained["parameters"]));
        Assert.True((double)trained["fit_seconds"] > 0);

        var scored = Json(Tool.Run("evaluate", folder["m.json"], test, "--json"));
        Assert.Equal((1.0, "[[5,0],[0,5]]"), ((double)scored["accuracy"], scored["confusion"].ToJsonString()));
        Assert.Matches("accuracy +1.0000", Tool.Run("evaluate", folder["m.json"], test).Out);

        string[] lines = Tool.Run("predict", folder["m.json"], test).Out.ReplaceLineEndings("\n").TrimEnd().Split('\n');
        string guarded = Csv.Text("=SUM(A1)");
        Assert.NotEqual('=', guarded.TrimStart('"')[0]);
        Assert.Equal($"series,label,-1,{guarded}", lines[0]);
        Assert.Equal(11, lines.Length);
        Assert.StartsWith("0,-1,", lines[1]);
        Assert.StartsWith($"9,{guarded},", lines[10]);
    }

    [Fact]
    public void Test_data_does_not_change_the_model()
    {
        Tool.Run(["train", train, "--out", folder["without.json"], "--folds", "2", .. Quick]);
        Tool.Run(["train", train, "--test", test, "--out", folder["with.json"], "--folds", "2", .. Quick]);
        Assert.Equal(File.ReadAllText(folder["without.json"]), File.ReadAllText(folder["with.json"]));
    }

    [Fact]
    public void The_demo_prints_equations_and_accuracy_and_writes_a_report()
    {
        var run = Tool.Run("demo", "--steps", "600", "--report", folder["demo.html"]);
        Assert.Contains("Phase portrait", File.ReadAllText(folder["demo.html"]));
        Assert.Matches(@"(?s)test accuracy +(0\.9|1\.0).*dh1/dt = .*dh2/dt =", run.Output);
    }

    [Fact]
    public void An_interrupt_saves_what_there_is_and_says_so()
    {
        var run = Tool.Run(new CancellationToken(canceled: true), ["train", train, "--out", folder["m.json"], .. Quick]);
        Assert.Equal(1, run.ExitCode);
        Assert.Contains("interrupted", run.Error);
        Assert.Equal(TrainingOutcome.Cancelled, Classifier.Load(folder["m.json"]).Training.Outcome);
    }

    [Theory]
    [InlineData("train TRAIN --model fourier:12,5", "limit")]
    [InlineData("train TRAIN --steps 0", "at least 1")]
    [InlineData("train TRAIN --sparsity some", "'auto' or a number")]
    [InlineData("train TRAIN --time-limit NaN", "positive number of seconds")]
    [InlineData("train TRAIN --max-parameters 3", "too few")]
    [InlineData("train TRAIN --learning-rate 1,5", "decimal point")]
    [InlineData("train TRAIN --solver quick", "'fused' 'tensor'")]
    [InlineData("train TRAIN --model minirocket --device cuda:99", "not available")]
    [InlineData("demo --report demo.pdf", "End its name with .html")]
    [InlineData("train TRAIN --seed many", "many")]
    [InlineData("train TRAIN --out TRAIN", "would destroy it")]
    [InlineData("train TRAIN --out nowhere/m.json", "folder does not exist")]
    [InlineData("train absent.tsv", "absent.tsv")]
    [InlineData("train", "naed train --help")]
    [InlineData("predict TRAIN TRAIN", "not a model file")]
    [InlineData("evaluate absent.json TRAIN", "no such file")]
    [InlineData("trian", "naed --help")]
    public void Bad_input_gets_exit_2_and_one_line(string arguments, string cause) =>
        Tool.Run([.. arguments.Split(' ').Select(word => word == "TRAIN" ? train : word)]).Refused(cause);

    private static JsonNode Json(Tool run) => JsonNode.Parse(run.Output);
}
