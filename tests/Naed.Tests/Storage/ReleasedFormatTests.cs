using System.Globalization;
using System.Text.Json.Nodes;
using Naed.Experiments;

namespace Naed.Tests;

/// <summary>Files of every released format, with what they predicted then. Add to these fixtures; never rewrite them.</summary>
public class ReleasedFormatTests
{
    private static readonly string Folder = Path.Combine(AppContext.BaseDirectory, "Fixtures", "format-1");

    [Theory]
    [InlineData(1, "bank")]
    [InlineData(1, "bank-per-series")]
    [InlineData(1, "poly")]
    [InlineData(1, "fourier")]
    [InlineData(1, "rnn")]
    [InlineData(1, "lstm")]
    [InlineData(1, "cfn")]
    [InlineData(1, "ncde")]
    [InlineData(1, "minirocket")]
    [InlineData(2, "bank")]
    [InlineData(2, "wide")]
    [InlineData(2, "ensemble")]
    [InlineData(3, "bank")]
    [InlineData(3, "shapes")]
    public void A_model_predicts_what_it_did(int format, string kind)
    {
        string own = Path.Combine(Folder, "..", $"format-{format}");
        var classifier = Classifier.Load(Path.Combine(own, $"{kind}.json"));
        var data = SeriesSet.Read(Path.Combine(Folder, "data.csv"));
        string[][] rows = [.. File.ReadLines(Path.Combine(own, $"{kind}.csv")).Select(line => line.Split(','))];
        Assert.Equal(rows[0][2..], classifier.Labels);
        Assert.Equal(rows[1..].Select(row => row[1]), classifier.Predict(data).Select(p => p.Label));
        Close.Within(
            1e-3,
            rows[1..].SelectMany(row => row[2..]).Select(p => double.Parse(p, CultureInfo.InvariantCulture)),
            classifier.Probabilities(data));
    }

    [Theory]
    [InlineData("regression")]
    [InlineData("simulation")]
    [InlineData("segmentation")]
    public void A_model_of_another_task_predicts_what_it_did(string task)
    {
        string own = Path.Combine(Folder, "..", "format-2");
        static IEnumerable<double> Numbers(IEnumerable<string> lines) =>
            lines.Skip(1).Select(line => double.Parse(line.Split(',')[^1], CultureInfo.InvariantCulture));
        string printed = Tool.Run("predict", Path.Combine(own, $"{task}.json"), Path.Combine(own, "recording.csv")).Output;
        Close.Within(1e-3, Numbers(File.ReadLines(Path.Combine(own, $"{task}.csv"))), Numbers(printed.TrimEnd().Split('\n')));
    }

    [Theory]
    [InlineData("bank", "series")]
    [InlineData("simulation", "stretch")]
    public void A_model_of_format_3_has_its_validation(string kind, string unit)
    {
        string path = Path.Combine(Folder, "..", "format-3", $"{kind}.json");
        var (validation, written) = (TrainedModel.Load(path).Validation, JsonNode.Parse(File.ReadAllText(path))["validation"]);
        Assert.Equal(
            (unit, (double)written["value"], (double)written["low"]), (validation.Unit, validation.Value, validation.Low));
    }

    [Theory]
    [InlineData("detector")]
    [InlineData("filter", "--filter")]
    public void A_detector_and_a_filter_of_format_3_give_the_scores_that_they_did(string kind, params string[] flags)
    {
        string own = Path.Combine(Folder, "..", "format-3");
        static IEnumerable<double> Scores(string csv) =>
            csv.TrimEnd().Split('\n').Select(row => row.TrimEnd().Split(',')).ToList() is var rows
            ? rows.Skip(1).Select(row => double.Parse(row[Array.IndexOf(rows[0], "score")], CultureInfo.InvariantCulture))
            : [];
        string printed = Tool.Run(["predict", Path.Combine(own, $"{kind}.json"), Path.Combine(own, "recording.csv"), .. flags])
            .Output;
        Close.Within(1e-3, Scores(File.ReadAllText(Path.Combine(own, $"{kind}.csv"))), Scores(printed));
    }

    [Fact]
    public void A_record_of_format_1_is_found_and_read()
    {
        using var folder = new TempFolder();
        string record = Directory.GetFiles(Folder, "data_*.json").Single();
        File.Copy(record, Path.Combine(Directory.CreateDirectory(folder["records"]).FullName, Path.GetFileName(record)));
        Tool Run(params string[] flags) => Tool.Run(["run", Path.Combine(Folder, "trial.yaml"), "--out", folder.Root, .. flags]);
        Assert.All([Run(), Run("--pack"), Run()], run =>
        {
            Assert.Matches("(?s)^0 of 1.*earlier Naed", run.Error);
            Assert.Matches(@"poly:2,1 \| [01]\.[0-9]{4} .*1 of 1 by an earlier Naed", run.Output);
        });
        Assert.True(JsonNode.DeepEquals(
            JsonNode.Parse(File.ReadAllText(record)), JsonNode.Parse(File.ReadAllText(folder["records.jsonl"]))["record"]));
        Assert.StartsWith("1 of 1", Run("--refresh").Error);
        Assert.DoesNotContain("earlier", Run().Output);
    }

    [Fact]
    public void A_packed_record_of_format_2_is_read()
    {
        var record =
            new RecordFolder(Path.Combine(Folder, "..", "format-2"), Assert.Fail).Find("Tecator_bank_0_ef7337b400d26531");
        Assert.Equal((2, "bank", true), (record.Version, record.Settings["model"], record.Metrics.IsError));
        Assert.InRange(record.Metrics.Test, 0.5, 1);
    }
}
