namespace Naed.Tests;

public sealed class ManyFileTests : IDisposable
{
    private const string Recording = "ax,ay\n1,2\n3,4\n5,7\n";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("run.7f.csv run.a1.csv sit_down.03.csv", "run run sit_down")]
    [InlineData("run_1.csv run_2.csv sit_down_1.csv sit_up_1.csv", "run run sit_down sit_up")]
    [InlineData("run01.csv run02.csv walk01.csv", "run run walk")]
    [InlineData("run_anna.csv run_ben.csv walk_anna.csv walk_ben.csv", "run run walk walk")]
    [InlineData("0_anna_1.csv 0_ben_1.csv 1_anna_1.csv 1_anna_2.csv", "0 0 1 1")]
    [InlineData("class1-a.csv class1-b.csv class2-a.csv class2-b.csv", "class1 class1 class2 class2")]
    [InlineData("class1.csv class2.csv", "class1 class2")]
    [InlineData("sit_down.csv sit_up.csv", "sit_down sit_up")]
    [InlineData("a/x/1.csv a/y/1.csv b/1.csv", "a a b")]
    public void A_plain_folder_gives_the_classes(string files, string labels)
    {
        Write(files);
        Assert.Equal(labels.Split(' '), SeriesSet.Read(folder.Root).Select(series => series.Label));
    }

    [Fact]
    public void A_pattern_gives_labels_groups_and_names_in_natural_order()
    {
        Write("walk_7/p10.csv walk_7/p2.csv run_3/p2.csv run_3/other.csv");
        var set = SeriesSet.Read(folder["{label}_*/p{group}.csv"]);

        Assert.Equal([("run", "2"), ("walk", "2"), ("walk", "10")], set.Select(series => (series.Label, series.Group)));
        Assert.Equal(folder["walk_7/p10.csv"], set[2].Name);
        Assert.Equal(4, SeriesSet.Read(folder["**/*.csv"]).Count);
        Assert.Equal(["10"], set.SplitByGroups("010").Test.Groups);
        Assert.Contains("Choose from: 2, 10", Assert.Throws<InputException>(() => set.SplitByGroups("5")).Message);
        Tool.Run("inspect", folder["{person}/*"]).Refused("{label}, {group} or {channel}");
        Tool.Run("inspect", folder["*.wav"]).Refused("matches no data file");
    }

    [Fact]
    public void Files_for_each_channel_are_joined_on_their_times()
    {
        folder.Write("a_acc.csv", "time,v\n0,1\n1,2\n2,3\n");
        folder.Write("a_temp.csv", "time,v\n0,20\n2,21\n");
        var set = SeriesSet.Read(folder["{label}_{channel}.csv"]);
        Assert.Equal(("a: 1 2 3 / 20 ? 21", "temp"), (set.Spell(), set.ChannelNames[1]));

        folder.Write("b_acc.csv", "time,v\n0,1\n");
        Tool.Run("inspect", folder["{label}_{channel}.csv"]).Refused("the channel 'temp'");
    }

    [Fact]
    public void Stray_files_are_named_and_links_that_lead_back_are_followed_once()
    {
        Write("a/1.csv a/2.csv b/1.csv index.csv README.md a/.DS_Store");
        folder.Write("b/notes.txt", "Recorded on a Monday.\n");
        Directory.CreateSymbolicLink(folder["b/again"], folder.Root);
        var set = SeriesSet.Read(folder.Root);

        Assert.Equal("3x2x3 a a b", set.Shape());
        Assert.All(["index.csv", "README.md", ".DS_Store", "notes.txt"], name =>
            Assert.Contains(name, string.Concat(set.Warnings)));
    }

    [Theory]
    [InlineData("", "is empty")]
    [InlineData("ax,ay\n1,2\n3,oops\n5,6\n", "line 3, column 2")]
    [InlineData("ax,az\n1,2\n3,4\n", "has the channels ax, az")]
    public void A_damaged_file_is_refused_or_else_named(string text, string cause)
    {
        Write("a/1.csv b/1.csv");
        folder.Write("b/2.csv", text);
        Tool.Run("inspect", folder.Root).Refused(cause);

        var set = SeriesSet.Read(folder.Root, new() { SkipBadFiles = true });
        Assert.Equal(2, set.Count);
        Assert.Matches($"2.csv.*{cause}.*left out", Assert.Single(set.Warnings));
    }

    [Fact]
    public void Channels_go_by_name_and_a_short_file_is_read_like_the_others()
    {
        folder.Write("named/a.csv", Recording);
        folder.Write("named/b.csv", "AY,AX\n2,1\n4,3\n");
        Assert.Equal("a: 1 3 5 / 2 4 7 | b: 1 3 / 2 4", SeriesSet.Read(folder["named"]).Spell());

        Array.ForEach(["a", "b"], name => folder.Write($"bare/{name}.csv", "1,2,3\n4,5,6\n3,1,2\n7,8,9\n"));
        folder.Write("bare/c.csv", "1,2,3\n4,5,6\n");
        Assert.Equal("3x3x4 a b c", SeriesSet.Read(folder["bare"]).Shape());
    }

    [Fact]
    public void A_folder_with_a_test_part_is_not_trained_on_whole()
    {
        Write("train/a/1.csv test/a/1.csv");
        Tool.Run("train", folder.Root).Refused("--test");
    }

    [Theory]
    [InlineData("sit down\nrun\n")]
    [InlineData("activity\nsit down\nrun\n")]
    [InlineData("r2.csv,run\nr1.csv,sit down\n")]
    [InlineData("recording;what\nr1;sit down\nr2;run\n")]
    [InlineData("subject,label,filename\n7,run,data/r2.csv\n9,sit down,data\\r1.csv\n")]
    public void A_label_file_goes_by_position_or_by_name(string labels)
    {
        Write("data/r1.csv data/r2.csv");
        var set = SeriesSet.Read(folder["data"], new() { LabelFile = folder.Write("data/labels.csv", labels) });
        Assert.Equal("2x2x3 sit down run", set.Shape());
        Assert.Empty(set.Warnings);
    }

    [Theory]
    [InlineData("0\t1\ta\n1\t1.5\tb\n", "a: 1 2 @ 0 0.5 | b: 3 4 @ 1 1.5")]
    [InlineData("label,onset,duration\nb,1.5,9\na,0,0.6\n", "a: 1 2 @ 0 0.5 | b: 4 5 @ 1.5 2")]
    [InlineData("file,start_sample,end_sample,label\nr,1,2,a\n", "a: 2 3 @ 0.5 1")]
    [InlineData("a\na\nb\nb\nb\n", "a: 1 2 @ 0 0.5 | b: 3 4 5 @ 1 1.5 2")]
    public void Spans_and_labels_for_each_sample_cut_a_recording(string labels, string expected) =>
        Assert.Equal(
            expected,
            SeriesSet
                .Read(folder.Write("r.csv", "v\n1\n2\n3\n4\n5\n"), new() { Rate = 2, LabelFile = folder.Write("l.txt", labels) })
                .Spell());

    [Theory]
    [InlineData("a\nb\nc\nc\n", "has 4 labels, but the data has 2 series")]
    [InlineData("r1,a\nr3,b\n", "has no label for")]
    [InlineData("r1,a\nr2,b\nr2,c\n", "line 3: gives another label")]
    [InlineData("file,start,end,label\nr1,0,2,a\nr1,1,3,b\nr2,0,1,a\n", "line 2: this span")]
    public void A_label_file_that_does_not_fit_is_refused(string labels, string cause)
    {
        Write("data/r1.csv data/r2.csv");
        Tool.Run("inspect", folder["data"], "--labels", folder.Write("labels.csv", labels)).Refused(cause);
    }

    [Fact]
    public void Standard_input_is_read_as_text_or_binary()
    {
        Assert.Equal(2, (int)Tool.Piped("a,1,2\nb,3,4\n"u8.ToArray(), "inspect", "-", "--json").Json["series"]);
        Assert.Equal(
            4,
            (int)Tool.Piped(File.ReadAllBytes(Reads.FieldCase("binary/x.npz")), "inspect", "-", "--json").Json["series"]);
        Tool.Piped([], "inspect", "-").Refused("standard input: is empty");
    }

    [Fact]
    public void The_size_limit_is_summed_over_files()
    {
        Write("a.csv b.csv");
        var budget = new ReadBudget(byteLimit: Recording.Length + 5);
        var reader = new ManyFiles(
            "all",
            file => new(file.Path, new(), budget) { OneOfMany = true },
            new() { SkipBadFiles = true },
            _ => { });
        Assert.StartsWith(
            "all: is over the limit",
            Assert.Throws<InputException>(() => reader.Read([new(folder["a.csv"]), new(folder["b.csv"])])).Message);
    }

    private void Write(string files) => Array.ForEach(files.Split(' '), file => folder.Write(file, Recording));
}
