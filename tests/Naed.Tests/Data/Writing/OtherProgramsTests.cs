namespace Naed.Tests;

/// <summary>What is written must suit the programs that users take it to.</summary>
public sealed class OtherProgramsTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(1, "plain|it's|a b")]
    [InlineData(2, "'tis|plain|a, b")]
    [InlineData(1, "plain|a b")]
    [InlineData(2, "say \"x\"|plain")]
    public void SciPy_loads_the_labels_of_an_arff_file(int channels, string labels)
    {
        new SeriesSet(labels.Split('|').Select(label => new Series([0, 1], new double[2 * channels], channels, label))).Write(
            folder["a.arff"]);
        string script = "import sys, scipy.io.arff as a; print(b'|'.join(a.loadarff(sys.argv[1])[0]['class']).decode(), end='')";
        Assert.Equal(labels, Shell.Run([Shell.PythonWith("scipy"), "-c", script, folder["a.arff"]]).Output);
        Assert.Equal(labels.Split('|'), SeriesSet.Read(folder["a.arff"]).Select(series => series.Label));
    }

    [Fact]
    public void Time_stamps_get_a_warning_and_can_be_left_out()
    {
        string[] generate = ["generate", "oscillator", "--train-size", "4", "--test-size", "4", "--out"];
        Assert.Single(Tool.Run([.. generate, folder["timed"]]).Error.Split('\n'), line => line.Contains("add --no-times"));
        Assert.Contains("--rate 10.", Tool.Run([.. generate, folder["bare"], "--no-times"]).Error);
        var (timed, bare) = (folder["timed/oscillator_TEST.ts"], folder["bare/oscillator_TEST.ts"]);
        Assert.Matches(@"^[^(]*@timeStamps false[^(]*$", File.ReadAllText(bare));
        var (stamped, counted) = (SeriesSet.Read(timed)[3], SeriesSet.Read(bare, new() { Rate = 10 })[3]);
        Close.Within(1e-9, [.. stamped.Times, .. stamped.Values], [.. counted.Times, .. counted.Values]);

        Assert.Contains("add --no-times", Tool.Run("convert", timed, folder["again.ts.gz"]).Error);
        Toy.Awkward().Write(folder["uneven.csv"]);
        Assert.Contains("distorted", Tool.Run("convert", folder["uneven.csv"], folder["even.csv"], "--no-times").Error);
    }
}
