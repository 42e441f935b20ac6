using CsCheck;

namespace Naed.Tests;

public class WritingTests
{
    private static readonly string[] Words =
    [
        "1",
        "-1",
        "2.5",
        "01",
        "Café",
        "猫",
        "=1+1",
        "'=x",
        "-x",
        "@data",
        "NA",
        "None",
        "label",
        "it's",
        "5\"",
        "a\\n",
        "%",
        "#",
        "(a",
        "{x}",
    ];

    private static readonly string[] Phrases = ["a b", "a,b", "a;b", "a:b", "?", "\"q\"", "=\"1\"", "1 2 3 4 5", "1|2|3|4"];

    [Theory]
    [InlineData("set.csv", 3, true)]
    [InlineData("set.csv.gz", 3, true)]
    [InlineData("set.ts", 3, true)]
    [InlineData("set.arff", 3, false)]
    [InlineData("set.tsv", 1, false)]
    public void Write_then_read_gives_the_same_data(string name, int mostChannels, bool holdsTimes)
    {
        using var folder = new TempFolder();
        bool ucr = name == "set.tsv";
        var label = Gen.OneOf(name == "set.ts" ? Words : [.. Words, .. Phrases]);
        var finite = Gen.OneOf(Gen.Double.Where(double.IsFinite), Gen.Int[-3, 3].Select(i => (double)i), Gen.Const(1.234));
        var channel = Gen.Frequency((4, finite), (1, Gen.Const(double.NaN))).Array[0, 6];
        var sets =
            from channels in Gen.Int[1, mostChannels]
            from labelled in Gen.Bool
            from timed in Gen.Bool
            let series = Gen.Select(
                channel.Array[channels].Where(all => all.Any(c => c.Any(double.IsFinite))),
                label,
                Gen.Double[0.01, 9])
            from drawn in series.Array[1, 5]
            select new SeriesSet(
                drawn.Select(s =>
                    Series.FromChannels(
                        s.Item1,
                        labelled || ucr ? s.Item2 : null,
                        timed && holdsTimes
                            ? [.. Enumerable.Range(-1, s.Item1.Max(c => c.Length)).Select(t => t * s.Item3)]
                            : null)));

        sets.Check(200, set =>
        {
            set.Write(folder[name]);

            // UCR text does not describe itself: a label such as 2.5 could be a value.
            var options = ucr ? new ReadOptions { Format = DataFormat.Ucr, Separator = '\t' } : null;
            Assert.Equal(set.Spell(), SeriesSet.Read(folder[name], options).Spell());
        });
    }

    [Theory]
    [InlineData("=SUM(A1)", "'=SUM(A1)")]
    [InlineData("-1+2", "'-1+2")]
    [InlineData("@a,b", "\"'@a,b\"")]
    [InlineData("-1", "-1")]
    [InlineData("-2.5e3", "-2.5e3")]
    [InlineData("'tis", "'tis")]
    [InlineData("5\"", "\"5\"\"\"")]
    public void Text_stays_text_and_numbers_stay_numbers(string text, string cell) => Assert.Equal(cell, Csv.Text(text));

    [Theory]
    [InlineData("out.tsv", "id,time,x,y,label\n1,0,1,2,a\n1,1,3,4,a\n", "one channel")]
    [InlineData("out.arff", "id,time,x,label\n1,0,1,a\n1,5,3,a\n", "times")]
    [InlineData("out.ts", "a:b,1,2\n", "the label 'a:b'")]
    [InlineData("out.xlsx", "a,1,2\n", "names no format")]
    public void A_format_that_would_lose_data_is_refused_and_the_old_file_kept(string name, string text, string message)
    {
        using var folder = new TempFolder();
        var run = Tool.Run("convert", folder.Write("in.csv", text), folder.Write(name, "old"));

        Assert.Equal(2, run.ExitCode);
        Assert.Contains(message, run.Error);
        Assert.Equal("old", File.ReadAllText(folder[name]));
        Assert.Equal(2, Directory.GetFiles(folder.Root).Length);
    }

    [Fact]
    public void Names_are_kept_unless_they_would_be_misread()
    {
        Assert.Equal("series,label,time,'=v\np,a,0,-1\n", Reads.Convert("id,time,=v,label\np,0,-1,a\n").Out);
        Assert.Equal(
            "series,label,time,x1\n0,a,0,1\n1,b,0,2\n",
            Reads.Convert("id,t0,label\np,1,a\np,2,b\n", "--input-format wide").Out);
    }
}
