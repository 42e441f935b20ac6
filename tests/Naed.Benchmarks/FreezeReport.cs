namespace Naed.Benchmarks;

/// <summary>Daphnet's freezes of gait, trained on one recording and tested on the other: the bank against MiniRocket.</summary>
internal static class FreezeReport
{
    private const string Freeze = "2";

    // MiniRocket sees the window that ends at every 16th sample, and its answer stands until the next.
    private const int Stride = 16, Seeds = 3;

    public static void Print()
    {
        SeriesSet Read(string name) =>
            SeriesSet.Read(Suites.Recording($"Daphnet/{name}"), new() { LabelColumn = "N", EachSample = true });
        SeriesSet first = Read("S02R01.txt"), second = Read("S02R02.txt");
        string[] Row(string name, Func<SeriesSet, Series, int, Func<int, string?>> answers) =>
            [
                name,
                .. new[] { (first, second), (second, first) }.Select(pair =>
                    Digits.Fixed(
                        Enumerable.Range(0, Seeds).Average(seed => F1(pair.Item2[0], answers(pair.Item1, pair.Item2[0], seed))),
                        3)),
            ];
        int[] windows = [128, 256];
        Timing.Print(
            $"F1 of the samples of a freeze, as the mean of {Seeds} seeds",
            ["model", "first to second", "second to first"],
            [
                .. windows.Select(window =>
                    Row($"minirocket, {window} samples", (train, test, seed) => OfRocket(train, test, window, seed))),
                Row("bank", OfBank),
            ]);
    }

    private static Func<int, string?> OfBank(SeriesSet train, Series test, int seed)
    {
        var answers = Segmenter.Train(train, new() { Seed = seed }).Predict(test);
        return t => answers[t].Label;
    }

    private static Func<int, string?> OfRocket(SeriesSet train, Series test, int window, int seed)
    {
        IEnumerable<Series> Windows(Series recording, int stride) => Enumerable
            .Range(0, ((recording.Length - window) / stride) + 1)
            .Select(i => recording.Slice(i * stride, window, recording.LabelAt((i * stride) + window - 1)));
        var model = Classifier.Train(new(Windows(train[0], 2 * Stride)), new() { Model = "minirocket", Seed = seed });
        var answers = model.Predict(new SeriesSet(Windows(test, Stride)));
        return t => t < window - 1 ? null : answers[(t - window + 1) / Stride].Label;
    }

    private static double F1(Series test, Func<int, string?> answer)
    {
        var counts = Enumerable
            .Range(0, test.Length)
            .CountBy(t => (Given: test.LabelAt(t) == Freeze, Said: answer(t) == Freeze))
            .ToDictionary();
        double hits = counts.GetValueOrDefault((true, true));
        return 2 * hits / ((2 * hits) + counts.GetValueOrDefault((true, false)) + counts.GetValueOrDefault((false, true)));
    }
}
