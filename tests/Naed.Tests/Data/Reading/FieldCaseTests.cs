namespace Naed.Tests;

/// <summary>Each line of Fixtures/field-cases/README.md. The binary files are in <see cref="BinaryFormatTests"/>.</summary>
public class FieldCaseTests
{
    private static readonly Lazy<Classifier> Clean = new(() => Classifier.Train(Read("clean-train.csv")));

    [Theory]
    [InlineData("long-trial-restarts-per-subject-timed.csv", "4x1x3 a b a b", "'subject'")]
    [InlineData("second-clock-column.csv", "2x3x2 a b", "'seconds_elapsed' is a second clock")]
    [InlineData("two-clocks-number-and-date.csv", "1x1x3", "'UTC time' is a second clock")]
    [InlineData("continuous-no-time-numbered-channels.csv", "4x4x4 0 1 0 1", "one sample of a recording")]
    [InlineData("arff-row-per-sample.arff", "2x3x2 0 1", "one sample of a recording")]
    [InlineData("channels-at-different-rates.ts", "2x2x6 a b", "line 5: in the series on this line, channel 2 has 3")]
    [InlineData("label-accent-two-encodings.tsv", "4x1x3 café café tea tea", null)]
    [InlineData("long-id-is-row-number.csv", "4x1x3 a b a b", "'gesture_id' is read as the name")]
    [InlineData("folder-per-class", "4x2x3 idle idle wave wave", null)]
    [InlineData("file-per-class", "4x1x4 off off on on", "ReadOptions.Format = DataFormat.LongCsv")]
    [InlineData("continuous-label-changes.csv", "4x1x4 sit walk sit walk", "cut where the label changes")]
    [InlineData("wisdm-style-semicolon-ends.txt", "4x3x3 Walking Jogging Walking Jogging", "whose recording")]
    [InlineData("scope-units-row.csv", "1x2x3", "row of units")]
    [InlineData("hash-comments.csv", "2x1x2 a b", null)]
    [InlineData("sktime-multiindex.csv", "2x2x3 a b", null)]
    [InlineData("one-pause-of-an-hour-train.csv", "12x1x24 a b a b a b a b a b a b", "line 14, after line 13: the time jumps")]
    public void Reads_in_the_right_shape(string name, string shape, string? warning)
    {
        var set = Read(name);
        Assert.Equal(shape, set.Shape());
        if (warning is null)
            Assert.Empty(set.Warnings);
        else
            Assert.Contains(set.Warnings, own => own.Contains(warning));
    }

    [Theory]
    [InlineData("excel-minutes-seconds.csv", "a: 1 2 3 @ 0 0.1 0.2 | b: 4 3 @ 0 0.1")]
    [InlineData("tsai-row-per-channel-id.csv", "a: 1 2 3 / 10 20 30 | b: 4 5 6 / 40 50 60")]
    [InlineData("wide-two-channels-by-prefix.csv", "a: 1 2 3 / 10 20 30 | b: 4 5 6 / 40 50 60")]
    [InlineData("headerless-time-and-value.txt", "-0.5 -0.4 -0.6 -0.3 @ 0 0.02 0.04 0.06")]
    [InlineData("blank-line-between-recordings.csv", "1 2 3 / 10 20 30 | 4 5 6 / 40 50 60")]
    [InlineData("label-line-then-block.txt", "normal: 1 2 / 10 20 | collision: 5 6 / 50 60 | normal: 1 2 / 11 21")]
    [InlineData("list-in-cell.csv", "a: 0.1 0.2 0.3 | b: 0.3 0.2 0.1")]
    [InlineData("stamps-coarser-than-sampling.csv", "a: 1 2 3 4 @ 0 0.5 1 1.5 | b: 4 3 2 1 @ 0 0.5 1 1.5")]
    [InlineData("labview.lvm", "1.5 2.5 0.5 @ 0 0.001 0.002")]
    public void Reads_the_right_values(string name, string expected) => Assert.Equal(expected, Read(name).Spell());

    [Theory]
    [InlineData("unlabelled-adc-counts.csv", "--no-labels", "12x1x8")]
    [InlineData("regression-target-as-label.csv", "--target-column", "20x1x4", "target")]
    [InlineData("label-last-all-one-class.csv", "--label-column last", "3x1x3 0.0 0.0 0.0")]
    [InlineData("series-in-columns.csv", "--input-format columns", "4x1x3 walk walk run run")]
    [InlineData("continuous-label-changes.csv", "--window", "8x1x2 sit sit walk walk sit sit walk walk", "2")]
    public void The_option_that_a_message_offers_gives_the_right_reading(
        string name,
        string offer,
        string shape,
        string value = "")
    {
        Assert.Contains(offer, Tool.Run("inspect", Reads.FieldCase(name)).Error);
        Assert.Equal(shape, Reads.With(Reads.FieldCase(name), $"{offer} {value}").Shape());
    }

    [Fact]
    public void Labels_come_from_a_file_of_their_own()
    {
        var channels = Read("file-per-channel/acc_{channel}.txt", "file-per-channel/y.txt");
        Assert.Equal("5: 0.05 0.15 0.25 / 10.05 10.15 10.25 | 2: 1.05 1.15 1.25 / 11.05 11.15 11.25", channels.Spell());
        Assert.Equal("4x2x3 True False True False", Read("tsfresh-style/series.csv", "tsfresh-style/labels.csv").Shape());
    }

    [Fact]
    public void Two_columns_name_a_series_together() => Assert.Equal(
        ["1/1", "1/2", "2/1", "2/2"],
        Reads.With(Reads.FieldCase("long-trial-restarts-per-subject-timed.csv"), "--series-column subject --series-column trial")
            .Select(series => series.Name));

    [Theory]
    [InlineData("one-overload-value-train.csv", "9.9E+37", "bank")]
    [InlineData("one-overload-value-train.csv", "-9999", "bank")]
    [InlineData("one-overload-value-train.csv", "512", "bank")]
    [InlineData("one-overload-value-train.csv", "9.9E+37", "minirocket")]
    [InlineData("one-zero-timestamp-train.csv", "", "bank")]
    public void One_bad_cell_is_named_and_costs_nothing(string name, string value, string model)
    {
        var data = Reads.Text(File.ReadAllText(Reads.FieldCase(name)).Replace("9.9E+37", value));
        Assert.Contains("line 12:", Assert.Single(data.Warnings));
        Assert.Equal(20, Intervals.Of(data).Median);

        var result = Classifier.Train(data, new() { Model = model }).Evaluate(Read("clean-test.csv"));
        Assert.Equal(1, result.Accuracy);
        Assert.Empty(result.Warnings);
    }

    [Fact]
    public void A_pause_changes_neither_the_time_step_nor_the_unit()
    {
        var paused = Classifier.Train(Read("one-pause-of-an-hour-train.csv"));
        var result = paused.Evaluate(Read("clean-test.csv"));

        Assert.Equal(20, paused.Fitted.Preprocessing.Step / paused.Fitted.Preprocessing.TimeScale, 9);
        Assert.Equal(1, result.Accuracy);
        Assert.Empty(result.Warnings);
        Assert.Empty(Clean.Value.Evaluate(Read("one-pause-of-an-hour-train.csv")).Warnings);
    }

    [Theory]
    [InlineData("values-times-1000-test.csv", "far outside the training data's range")]
    [InlineData("times-times-10-test.csv", "same unit")]
    public void Another_unit_gets_a_warning_from_the_tool_and_the_library(string name, string warning)
    {
        using var folder = new TempFolder();
        Clean.Value.Save(folder["model.json"]);

        Assert.Contains(warning, Tool.Run("predict", folder["model.json"], Reads.FieldCase(name)).Error);
        Assert.Contains(warning, Tool.Run("evaluate", folder["model.json"], Reads.FieldCase(name)).Error);
        Assert.Contains(warning, Assert.Single(Clean.Value.Evaluate(Read(name)).Warnings));
        Assert.Contains(warning, Assert.Single(Clean.Value.Predict(Read(name)[0]).Warnings));
        Assert.All(Clean.Value.Predict(Read("clean-test.csv")), prediction => Assert.Empty(prediction.Warnings));
    }

    private static SeriesSet Read(string name, string labels = null) =>
        SeriesSet.Read(Reads.FieldCase(name), new() { LabelFile = labels is null ? null : Reads.FieldCase(labels) });
}
