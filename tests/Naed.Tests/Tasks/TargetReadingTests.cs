namespace Naed.Tests;

public sealed class TargetReadingTests : IDisposable
{
    private readonly TempFolder folder = new();

    [Theory]
    [InlineData("t0,t1,t2,t3,t4,depth\n1,2,3,4,5,0.5\n5,4,3,2,1,-2e3\n", "depth")]
    [InlineData("0.5 1 2 3 4 5\n-2000 5 4 3 2 1\n", "1")]
    [InlineData("id;v0;v1;v2;v3;v4;label;y\na;1;2;3;4;5;up;0,5\nb;5;4;3;2;1;down;-2000\n", "y")]
    [InlineData("id,x,y\na,\"[1,2,3,4,5]\",0.5\nb,\"[5,4,3,2,1]\",-2000\n", "y")]
    [InlineData("id,t,x,y\na,0,1,.5\na,1,2,\na,2,3,\na,3,4,\na,4,5,.5\nb,0,5,-2e3\nb,1,4,\nb,2,3,\nb,3,2,\nb,4,1,\n", "y")]
    [InlineData("@problemName p\n@targetLabel true\n@data\n1,2,3,4,5:0.5\n5,4,3,2,1:-2000\n", "")]
    public void A_number_for_each_series_is_read_in_every_layout_and_written_again(string text, string column)
    {
        var data = SeriesSet.Read(folder.Write("data", text), new() { TargetColumns = column == "" ? [] : [column] });
        data.Write(folder["again.ts"]);
        data.Write(folder["again.csv"]);
        var fromTable = SeriesSet.Read(folder["again.csv"], new() { TargetColumns = data.TargetNames });
        Assert.All([data, SeriesSet.Read(folder["again.ts"]), fromTable], own =>
        {
            Assert.Equal([0.5, -2000], own.Select(series => series.Target.Value));
            Assert.Equal([1, 2, 3, 4, 5, 5, 4, 3, 2, 1], own.SelectMany(series => series.Values.ToArray()));
        });
    }

    [Theory]
    [InlineData("time,y,u\n0,7,1\n1,,2\n2,9,3\n", "y")]
    [InlineData("u,target\n1,7\n2,NaN\n3,9\n", "target")]
    [InlineData("1,7\n2,NaN\n3,9\n", "last")]
    [InlineData(
        "@relation r\n@attribute time numeric\n@attribute u numeric\n@attribute y numeric\n@data\n0,1,7\n1,2,?\n2,3,9\n",
        "y"
    )]
    public void A_number_for_each_sample_keeps_its_gaps_and_is_no_input(string text, string column)
    {
        var series = Assert.Single(SeriesSet.Read(folder.Write("data", text), new() { TargetColumns = [column] }));
        Assert.Equal([1, 2, 3], series.Values.ToArray());
        Assert.Equal([7, double.NaN, 9], Enumerable.Range(0, 3).Select(t => series.OutputAt(t)));
    }

    [Fact]
    public void Targets_may_come_from_a_label_file_or_a_path_and_a_window_has_its_last()
    {
        foreach (string load in (string[])["1.5", "20"])
            folder.Write($"runs/{load}/a.csv", "time,u,y\n0,1,5\n1,2,6\n2,3,7\n3,4,\n");
        double[] Read(string path, ReadOptions options) =>
            [.. SeriesSet.Read(folder[path], options).Select(series => series.Target.Value)];
        Assert.Equal([1.5, 20], Read("runs/{label}/a.csv", new() { TargetColumns = ["load"] }));
        Assert.Equal([3, 4], Read("runs", new() { TargetColumns = ["load"], LabelFile = folder.Write("loads.txt", "3\n4\n") }));
        Assert.Equal([6, 7, 6, 7], Read("runs", new() { TargetColumns = ["y"], Window = 2 }));
    }

    [Fact]
    public void An_empty_label_of_a_sample_stays_empty()
    {
        var data = SeriesSet.Read(
            folder.Write("a.csv", "id,t,x,label\np,0,1,a\np,1,2,\np,2,3,b\np,3,4,\nq,0,1,b\nq,1,1,\nr,0,1,\n"),
            new() { EachSample = true });
        data.Write(folder["again.csv"]);
        Assert.All([data, SeriesSet.Read(folder["again.csv"], new() { EachSample = true })], own =>
            Assert.Equal(
                ["a", null, "b", null, "b", null, null],
                own.SelectMany(one => Enumerable.Range(0, one.Length).Select(one.LabelAt))));
        Assert.Contains("Write .csv", Assert.Throws<InputException>(() => data.Write(folder["lossy.ts"])).Message);
    }

    [Fact]
    public void A_copy_of_the_target_is_named() =>
        Assert.Contains(
            SeriesSet
                .Read(folder.Write("a.csv", "time,u,v,y\n0,1,7,7\n1,5,8,8\n2,2,3,3\n"), new() { TargetColumns = ["y"] })
                .Warnings,
            warning => warning.Contains("'v' is a copy of the target"));

    public void Dispose() => folder.Dispose();
}
