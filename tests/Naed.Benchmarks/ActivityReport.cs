namespace Naed.Benchmarks;

/// <summary>MotionSense for new people: a label at each sample of their joined recordings, against labels of windows.</summary>
internal static class ActivityReport
{
    public const string Pattern = "MotionSense/{label}_*/sub_{group}.csv";

    private const int Seeds = 3;

    public static void Print()
    {
        string[][] pairs = [["1", "2"], ["3", "4"], ["5", "6"]];
        var windows = SeriesSet.Read(Suites.Recording(Pattern), new() { Rate = 50, Window = 128, Stride = 64 });
        string[] Row(string name, SeriesSet data, Func<SeriesSet, SeriesSet, int, double> accuracy) =>
        [
            name,
            .. pairs.Select(pair => data.SplitByGroups(pair)).Select(sides =>
                Digits.Fixed(Enumerable.Range(0, Seeds).Average(seed => accuracy(sides.Train, sides.Test, seed)), 3)),
        ];
        Timing.Print(
            $"Accuracy on two people who were left out, as the mean of {Seeds} seeds",
            ["model", .. pairs.Select(pair => string.Join(" and ", pair))],
            [
                Row("wide, on windows", windows, (train, test, seed) =>
                    Classifier.Train(train, new() { Model = "wide", Seed = seed }).Evaluate(test).Accuracy),
                Row("bank, at each sample", Joined(), (train, test, seed) =>
                    Segmenter.Train(train, new() { Seed = seed }).Evaluate(test).Samples.Accuracy),
            ]);
    }

    /// <summary>One recording for each person.</summary>
    public static SeriesSet Joined()
    {
        var people = SeriesSet.Read(Suites.Recording(Pattern), new() { Rate = 50 }).GroupBy(series => series.Group!).ToList();
        static Series Join(IEnumerable<Series> parts)
        {
            double[][] channels =
            [
                .. Enumerable.Range(0, parts.First().Channels)
                    .Select(c => parts.SelectMany(part => Enumerable.Range(0, part.Length).Select(t => part[t, c])).ToArray()),
            ];
            return Series.FromChannels(channels, times: [.. channels[0].Select((_, t) => t / 50.0)])
                .WithLabels([.. parts.SelectMany(part => Enumerable.Repeat(part.Label, part.Length))]);
        }

        return new SeriesSet(people.Select(Join)).WithGroups([.. people.Select(person => person.Key)]);
    }
}
