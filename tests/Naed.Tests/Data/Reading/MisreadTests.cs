namespace Naed.Tests;

/// <summary>Made-up files, each with a trait of real data that invites a wrong reading. An @ stands for their folder.</summary>
public class MisreadTests
{
    private const string Sensors = "@label-file-among-channels/{channel}.txt";
    private const string Spans = "@spans-by-number/{channel}_exp*_user{group}.txt --labels";

    [Theory]
    [InlineData("@rows-are-channels", "a channel", "12 series of 130 samples, 4 channels", "L 6, R 6")]
    [InlineData("@numbered-classes", "whole name", "24 series of 64 samples, 1 channel", "Off 8, Speed_1 8, Speed_2 8")]
    [InlineData("@numbered-files-flag-column", "'anomaly'", "9 series of 20 samples, 2 channels", "0.0 6, 1.0 3")]
    [InlineData(
        $"{Sensors} --labels @label-file-among-channels-labels.txt", "no measurement", "12 series of 40 samples, 2 channels",
        "5 4, 40 4, 90 4")]
    [InlineData(
        $"{Sensors} --labels @label-file-among-channels/profile.txt", "column 1", "12 series of 40 samples, 2 channels",
        "5 4, 40 4, 90 4")]
    [InlineData($"{Spans} @spans-by-number-labels.txt", "column 2 tells", "4 series of 41 to 51 samples, 6 channels", "2 2, 5 2")]
    [InlineData("@sensor-per-file", "one sensor", "2 series of 150 samples, 5 channels at 100 Hz", "jog 1, stand 1")]
    [InlineData(
        "@run-to-failure.txt --series-column 1 --time-column 2 --labels @run-to-failure-rul.txt", "a number to predict",
        "6 series of 30 to 45 samples, 4 channels, no rate, the target y", "")]
    public void The_option_that_is_offered_gives_the_right_reading(string line, string reading, string headline, string classes)
    {
        var summary = Assert.Single(Try(line).Offered(reading)).Set.Summary;
        Assert.StartsWith(headline, summary.Headline);
        Assert.Equal(classes, string.Join(", ", summary.Classes.Select(own => $"{own.Label} {own.Count}")));
    }

    [Theory]
    [InlineData("@mat-shaft-rate --window 0.1s", "16 series of 200 samples, 1 channel at 2000 Hz", "'rig.sr'.*'rig.rate'")]
    [InlineData("@mat-shaft-rate --window 0.1s --rate 1000", "32 series of 100 samples, 1 channel at 1000 Hz", "")]
    [InlineData("@label-code-column.csv", "2 series of 2 samples, 1 channel", "'label_id' is a copy of the label")]
    [InlineData("@label-last-integer-samples.csv", "12 series of 7 samples, 1 channel, no rate, 2 classes", "--label-column 8")]
    [InlineData("@sensor-per-file/{label}/{channel}.csv", "2 series of 150 samples, 5 channels at 100 Hz", "--resample 100")]
    [InlineData(
        "@sensor-per-file/{label}/{channel}.csv --channels Accelerometer*,Gyroscope*", "2 series of 150 samples, 4 channels", "")]
    [InlineData("@time_ms.parquet", "1 series of 5 samples, 1 channel at 100 Hz", "")]
    [InlineData($"{Spans} @spans-shared-name.csv", "4 series of 41 to 51 samples, 6 channels, no rate, 2 classes.*2 groups", "")]
    [InlineData($"{Spans} @spans-by-number-labels.txt --label-columns -,group,label,start,end", "4 series.*2 groups", "")]
    [InlineData("@spans-by-number/acc_*.txt --labels @spans-spaces.txt", "4 series of 41 to 51 samples, 3 channels", "")]
    [InlineData("@recording.csv --labels @spans-decimal-comma.csv", "3 series of 17 samples", "")]
    [InlineData("@plant-many-columns/d{label}_te.dat", "2 series of 64 samples, 52 channels", "")]
    [InlineData("@rate-in-comment.txt --window 1s", "4 series of 50 samples, 3 channels at 50 Hz", "")]
    [InlineData("@eeg-board.txt --time-column Timestamp", "1 series of 300 samples, 5 channels at 200 Hz", "two columns")]
    [InlineData("@ros-echo", "2 series of 100 samples, 5 channels", "'field.header.seq' is a count of the rows")]
    [InlineData("@ei-json", "4 series of 50 samples, 3 channels at 50 Hz, 2 classes", "^$")]
    [InlineData("@ei-cbor", "4 series of 50 samples, 3 channels at 50 Hz, 2 classes", "^$")]
    [InlineData("@wfdb/r1.hea", "1 series of 500 samples, 2 channels at 250 Hz", "^$")]
    [InlineData("@two-leads.edf", "1 series of 400 samples, 2 channels at 100 Hz", "^$")]
    [InlineData("@rf64.wav", "1 series of 40 samples, 1 channel at 8000 Hz", "^$")]
    [InlineData("@rifx.wav", "1 series of 40 samples, 1 channel at 8000 Hz", "^$")]
    [InlineData("@dt64.npz", "1 series of 40 samples, 1 channel at", "^$")]
    [InlineData("@uyy.mat --target-column y", "1 series of 400 samples, 2 channels at 10 Hz, the target y 1, y 2", "")]
    public void Is_read_right_at_once(string line, string headline, string said)
    {
        var attempt = Try(line);
        Assert.Matches($"^{headline}", attempt.Set.Summary.Headline);
        Assert.Matches(said, attempt.Said);
    }

    [Theory]
    [InlineData("@rate-in-comment.txt", "ax ay az")]
    [InlineData("@wfdb/r1.hea", "I V2")]
    [InlineData("@two-leads.edf", "C3 C4")]
    [InlineData("@valve.parquet --target-column level", "valve")]
    public void Channels_keep_their_names(string line, string names) =>
        Assert.Equal(names.Split(' '), Try(line).Set.ChannelNames);

    [Fact]
    public void Values_keep_their_meaning()
    {
        Assert.StartsWith("0.5 1.5 -2 3 4 /", Try("@f16.parquet").Set.Spell());
        Assert.Equal([0, 1], Try("@valve.parquet --target-column level").Set[0].Values.ToArray().Distinct().Order());
        Assert.Equal(Enumerable.Range(0, 10).Select(t => 10_800.0 * t), Try("@hmm_over_day.xlsx").Set[0].Times.ToArray());
        Assert.Equal(Try("@rf64.wav").Set.Spell(), Try("@rifx.wav").Set.Spell());
        Assert.All(["@ei-json", "@ei-cbor"], line => Assert.Equal(["idle", "wave"], Try(line).Set.Labels));
        Assert.Equal(["2", "5"], Try("@spans-by-number/acc_*.txt --labels @spans-spaces.txt").Set.Labels);
    }

    [Fact]
    public void Channels_that_were_read_as_series_are_named_where_they_cross_a_split()
    {
        var attempt = Try("@rows-are-channels");
        var (wrong, right) = (Classifier.Validate(attempt.Set), Classifier.Validate(attempt.Offered("a channel").Single().Set));
        Assert.Contains(wrong.Scores.Warnings, warning => warning.Contains("Series from one file are on both sides"));
        Assert.DoesNotContain(right.Scores.Warnings, warning => warning.Contains("one file"));
        Assert.InRange(right.Accuracy, 0, 0.8);
    }

    [Fact]
    public void Training_opens_with_how_the_data_was_read() => Assert.Matches(
        @"^data +4 series of 50 samples, 3 channels at 50 Hz, 2 classes from \w",
        Tool.Run("train", Reads.Misread("ei-json")).Output);

    [Theory]
    [InlineData("@two-leads.edf --separator tab", "--separator has no effect")]
    [InlineData("@rf64.wav --sheet 2", "--sheet has no effect")]
    [InlineData("@dt64.npz --header-line 2", "--header-line has no effect")]
    [InlineData("@recording.csv --label-columns label", "--labels")]
    [InlineData("@recording.csv --labels @spans-decimal-comma.csv --label-columns start,label", "a start with each end")]
    [InlineData("@recording.csv --labels @spans-decimal-comma.csv --label-columns begin,end,label", "'begin', which is no role")]
    public void An_option_that_can_do_nothing_is_an_error(string line, string cause) =>
        Tool.Run(["inspect", .. Words(line)]).Refused(cause);

    [Theory]
    [InlineData("Walk", "walk", true)]
    [InlineData("sit down", "sit_down", true)]
    [InlineData("A+", "A-", false)]
    [InlineData("load 1.5", "load 15", false)]
    public void Classes_that_differ_only_in_spelling_are_named(string one, string other, bool alike) => Assert.Equal(
        alike, Reads.Text($"{one},1,2,3\n{other},3,1,2\n").Warnings.Any(warning => warning.Contains("case or punctuation")));

    private static string[] Words(string line) => [.. line.Split(' ').Select(w => w[0] == '@' ? Reads.Misread(w[1..]) : w)];

    private static Attempt Try(string line) => new(Words(line)[0], Words(line)[1..]);
}
