namespace Naed.Tests;

public sealed class WindowTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("--window 3", "0 1 2|5 6 7|100 101 102")]
    [InlineData("--window 3 --stride 2", "0 1 2|2 3 4|5 6 7|100 101 102")]
    [InlineData("--window 3s --stride 2000ms", "0 1 2|2 3 4|5 6 7|100 101 102")]
    [InlineData("--window 2 --stride 3", "0 1|3 4|5 6|100 101")]
    public void Windows_cross_no_change_of_label_and_no_pause(string flags, string times)
    {
        int[] moments = [0, 1, 2, 3, 4, 5, 6, 7, 8, 100, 101, 102];
        var set = Reads.Text(
            $"time (s),v,label\n{string.Concat(moments.Select(t => $"{t},{t % 4},{(t < 5 ? 'a' : 'b')}\n"))}",
            flags);

        Assert.Equal(times, string.Join('|', set.Select(window => string.Join(' ', window.Times.ToArray()))));
        Assert.All(set, window => Assert.Equal(window.Times[0] < 5 ? "a" : "b", window.Label));
    }

    [Fact]
    public void Windows_cross_no_file_and_what_is_too_short_is_named()
    {
        folder.Write("a/1.csv", "v\n1\n2\n3\n");
        folder.Write("a/2.csv", "v\n4\n");
        folder.Write("b/1.csv", "v\n5\n6\n");
        var set = Reads.With(folder.Root, "--window 2");

        Assert.Equal("a: 1 2 | b: 5 6", set.Spell());
        Assert.Matches("2.csv.*shorter than a window of 2", Assert.Single(set.Warnings));
    }

    [Theory]
    [InlineData("--window 9", "the longest without a pause or a change of label has 3 samples")]
    [InlineData("--window 2s", "--rate")]
    [InlineData("--window 0.1s --rate 1", "less than the 1 s between")]
    [InlineData("--window 0", "no length")]
    [InlineData("--window 2.5", "no length")]
    [InlineData("--stride 2", "needs --window")]
    [InlineData("--rate 0", "positive")]
    public void A_window_that_cannot_be_cut_is_refused(string flags, string cause) =>
        Reads.Convert("ax\n1\n2\n3\n", flags).Refused(cause);

    [Fact]
    public void Overlapping_windows_copy_no_samples()
    {
        var recording = new SeriesSet([Series.FromValues(new double[100_000])]);
        long before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Equal(901, recording.Windows(10_000, 100).Count);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 3_000_000);
    }

    [Fact]
    public void A_model_remembers_how_to_cut_a_new_recording()
    {
        string Rows(int count, Func<int, int> kind) =>
            string.Concat(
                Enumerable.Range(0, count).Select(t => $"{Csv.Number(Math.Sin(t * (0.3 + kind(t))))},{t % 7},{kind(t)}\n"));
        string model = folder["model.json"],
            header = "v,spare,state\n";
        Assert.NotEmpty(
            Tool.Run(
                "train",
                folder.Write("train.csv", header + Rows(400, t => t / 100 % 2)),
                "--label-column",
                "state",
                "--channels",
                "v",
                "--rate",
                "10",
                "--window",
                "2s",
                "--stride",
                "10",
                "--folds",
                "0",
                "--model",
                "bank:8",
                "--out",
                model
            ).Output);

        // The label column is passed over: it changes within the second window.
        string today = folder.Write("today.csv", header + Rows(45, t => t < 20 ? 0 : 1));
        var run = Tool.Run("predict", model, today);
        string[][] rows = [.. run.Output.TrimEnd().Split('\n').Select(line => line.Split(','))];
        Assert.Equal("", run.Error);
        Assert.Equal(
            ["series,start,end", $"{today},0,1.9", $"{today},1,2.9", $"{today},2,3.9"],
            rows.Select(row => string.Join(',', row[..3])));
        Assert.Equal(("label", "0", "1"), (rows[0][3], rows[1][3], rows[3][3]));
        Assert.Equal(1, (double)Tool.Run("evaluate", model, today, "--json").Json["accuracy"]);
        Assert.Equal("2x1x20 0 1", Classifier.Load(model).Read(today).Shape());
    }
}
