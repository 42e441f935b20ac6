using Naed.Experiments;

namespace Naed.Tests;

public sealed class ResplitTests : IDisposable
{
    private readonly TempFolder folder = new();

    public ResplitTests()
    {
        Toy.Waves(20, classes: 3).Write(folder["a.csv"]);
        Toy.Waves(40, classes: 3, seed: 1).Write(folder["b.csv"]);
        Toy.Waves(60).WithGroups([.. Enumerable.Range(0, 60).Select(i => $"{i / 10}")]).Write(folder["people.csv"]);
    }

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Resamples_keep_the_size_of_each_class_and_the_first_is_the_given_split()
    {
        var sides = Sides("resamples: 3", "train: a.csv, test: b.csv");
        Assert.Equal(Marks(SeriesSet.Read(folder["a.csv"])), Marks(sides[0].Train));
        Assert.Equal(3, sides.DistinctBy(own => Marks(own.Train).Sum()).Count());
        Assert.Equal(Marks(sides[2].Train), Marks(Sides("resamples: 5", "train: a.csv, test: b.csv")[2].Train));
        Assert.All(sides, own =>
        {
            Assert.Equal(sides[0].Train.Select(series => series.Label).Order(), own.Train.Select(series => series.Label).Order());
            Assert.Equal((40, 60), (own.Test.Count, Marks(own.Train).Union(Marks(own.Test)).Count()));
        });
    }

    [Theory]
    [InlineData("train: a.csv, test: b.csv")]
    [InlineData("train: people.csv, group_column: group")]
    public void Folds_test_each_series_once(string files)
    {
        var sides = Sides("test_folds: 3", files);
        Assert.Equal(60, sides.SelectMany(own => Marks(own.Test)).Distinct().Count());
        Assert.All(sides, own =>
        {
            Assert.Equal((40, 20), (Marks(own.Train).Except(Marks(own.Test)).Count(), own.Test.Count));
            Assert.Empty(own.Train.Groups.Intersect(own.Test.Groups));
        });
    }

    [Fact]
    public void Resamples_keep_groups_whole()
    {
        var sides = Sides("resamples: 4", "train: people.csv, group_column: group, test_groups: [0, 1]");
        Assert.All(sides, own => Assert.Equal((4, 2), (own.Train.Groups.Length, own.Test.Groups.Length)));
        Assert.InRange(sides.DistinctBy(own => string.Concat(own.Test.Groups)).Count(), 2, 4);
    }

    [Fact]
    public void The_tables_say_what_is_averaged_and_two_ways_to_split_are_refused()
    {
        Assert.Contains("over the folds", Tool.Run("run", Config("test_folds: 2", "train: a.csv")).Output);
        Tool.Run("run", Config("resamples: 2\nseeds: [1]", "train: a.csv, test: b.csv")).Refused("Keep one");
    }

    [Fact]
    public void A_bar_joins_the_longest_runs_in_which_no_pair_differs()
    {
        Assert.Equal([(0, 2), (1, 3)], RankDiagram.Cliques(5, (a, b) => (a, b) is (0, 3) or (_, 4)));
        Assert.Empty(RankDiagram.Cliques(3, (_, _) => true));
    }

    // No two series start with the same value.
    private static double[] Marks(SeriesSet data) => [.. data.Select(series => series[0, 0])];

    private string Config(string split, string files) => folder.Write("c.yaml", $"{split}\ndata: {{{files}}}\nmodels: wide:4");

    private List<(SeriesSet Train, SeriesSet Test)> Sides(string split, string files) =>
        [
            .. Trial
                .Of(Experiment.Load(Config(split, files)).Config)
                .Select(trial => trial.Data.Source.Load(trial.Seed, null).Value),
        ];
}
