using System.Diagnostics;
using System.Globalization;
using Naed.Tests;

namespace Naed.Benchmarks;

/// <summary>The default detector on recordings with marked anomalies, and on generated ones.</summary>
internal static class DetectorReport
{
    private static readonly string Shared = Path.Combine(Environment.GetEnvironmentVariable("NAED_DATA") ?? "", "..");

    /// <summary>VUS-PR is that of vus.py beside the data, which needs a python3 with NumPy.</summary>
    public static void OfArchives()
    {
        string[] Row(string suite)
        {
            var (seconds, figures) = (0.0, new List<double[]>());
            foreach (string[] cells in File.ReadLines(Path.Combine(Shared, "anomalies", $"{suite}.tsv")).Skip(1)
                .Select(line => line.Split('\t')))
            {
                string path = Path.Combine(Shared, "anomalies", suite, cells[0]);
                var data = SeriesSet.Read(path, new() { EachSample = true, NoLabels = true, LabelColumn = "last" });
                var normal = data.With([data[0].Piece(0, int.Parse(cells[1], CultureInfo.InvariantCulture))]);
                var model = Timing.Time(() => Detector.Train(normal), ref seconds);
                figures.Add(
                    [Vus(path, model.Predict(data[0], centred: true), cells[2]), Vus(path, model.Predict(data[0]), cells[2])]);
            }

            string Mean(int kind, int first, int every) =>
                Digits.Fixed(figures.Where((_, i) => i % every == first).Average(own => own[kind]), 3);
            return [suite, Mean(0, 0, 1), Mean(0, 0, 2), Mean(0, 1, 2), Mean(1, 0, 1), Digits.Fixed(seconds, 1)];
        }

        Timing.Print("Mean VUS-PR", ["files", "centred", "odd files", "even files", "causal", "all fits (s)"],
            [Row("single"), Row("several")]);
        OfPumpRig();
    }

    public static void OfPumpRig()
    {
        var options = new ReadOptions { EachSample = true, LabelColumn = "anomaly", IgnoreColumns = ["changepoint"] };
        var runs = SeriesSet.Read(Path.Combine(Shared, "anomalies", "SKAB", "*", "*.csv"), options);
        var counts = runs.Select(run =>
        {
            var model = Detector.Train(runs.With([run.Piece(0, 400).With(run.Facts with { Target = null })]));
            bool?[] isNormal =
                [.. Enumerable.Range(400, run.Length - 400).Select(t => (bool?)LabelText.Same(run.LabelAt(t), "0"))];
            return AlarmCounts.Of(isNormal, [.. model.Predict(run).Skip(400).Select(score => score > model.Threshold)]);
        });
        var card = new AlarmEvaluation(counts.Aggregate((a, b) => a.Plus(b)), [], double.NaN, []);
        Timing.Print("SKAB", ["F1", "false alarms", "recall"],
            [[Digits.Fixed(card.F1, 3), Digits.Fixed(card.FalseAlarms, 3), Digits.Fixed(card.Recall, 3)]]);
    }

    public static void OfFalseAlarms()
    {
        (int Length, double Share)[] cases = [(2000, 0.01), (5000, 0.01), (20_000, 0.01), (20_000, 0.05), (100_000, 0.001)];
        string Cell(string process, int length, double share)
        {
            double[] ratios =
            [
                .. Enumerable.Range(0, 8).Select(seed =>
                {
                    var model = Detector.Train(Machines.Normal(process, length, seed), new() { FalseAlarms = share });
                    return model.Predict(Machines.Normal(process, (int)Math.Clamp(300 / share, 100_000, 300_000), 100 + seed)[0])
                        .Average(score => score > model.Threshold ? 1 / share : 0);
                }),
            ];
            return $"{Digits.Fixed(ratios.Average(), 2)} ({ratios.Count(ratio => ratio is >= 0.5 and <= 2)})";
        }

        Timing.Print(
            "False alarms on fresh data over those asked for: the mean of 8 seeds, and those within a factor of two",
            ["process", .. cases.Select(own => $"{own.Length} at {own.Share}")],
            Machines.Processes.Select(
                process => (string[])[process, .. cases.Select(own => Cell(process, own.Length, own.Share))]));
    }

    public static void OfFaults()
    {
        const int Seeds = 40;
        Detector[] models = [.. Enumerable.Range(0, Seeds).Select(seed => Detector.Train(Machines.Normal("pump", 5000, seed)))];
        string[] Row(AlarmKind kind, int channel, bool centred)
        {
            var causes = models.Select((model, seed) => model.Alarms(Machines.Faulty(kind, channel, 100 + seed), centred)
                .Where(alarm => alarm.End >= Machines.FaultStart && alarm.Start < Machines.FaultStart
                    + (kind == AlarmKind.Spike ? 1 : Machines.FaultLength))
                .MaxBy(alarm => alarm.Score)?.Causes[0]).OfType<AlarmCause>().ToList();
            string name = Machines.PumpChannels[channel];
            return
            [
                $"{kind}", name, centred ? "centred" : "causal", $"{causes.Count}",
                $"{causes.Count(cause => cause.Channel == name)}",
                $"{causes.Count(cause => cause.Channel == name || cause.Partners.Contains(name))}",
                $"{causes.Count(cause => cause.Kind == kind)}",

            ];
        }

        Timing.Print(
            $"Planted faults, of {Seeds} seeds",
            ["fault", "channel", "scores", "found", "channel first", "channel named", "kind right"],
            from kind in Enum.GetValues<AlarmKind>()
            from channel in kind == AlarmKind.Relation ? [1, 2] : Enumerable.Range(0, 4)
            from centred in new[] { false, true }
            select Row(kind, channel, centred));
    }

    public static void OfSpeed()
    {
        Detector.Train(Machines.Normal("cycle", 20_000, 0)).Predict(Machines.Normal("cycle", 20_000, 1)[0], centred: true);
        string[] Row(int length, int channels)
        {
            var data = new SeriesSet([Series.FromChannels(
                [.. Enumerable.Range(0, channels).Select(c => Machines.Normal("cycle", length, c)[0].Values.ToArray())])]);
            double learning = 0, streaming = 0, centring = 0;
            var model = Timing.Time(() => Detector.Train(data), ref learning);
            var stream = model.OpenStream();
            long allocated = Timing.Time(
                () =>
                {
                    long before = GC.GetAllocatedBytesForCurrentThread();
                    for (int t = 0; t < length; t++)
                        stream.Push(data[0].Values.Slice(t * channels, channels));
                    return GC.GetAllocatedBytesForCurrentThread() - before;
                },
                ref streaming);
            Timing.Time(() => model.Predict(data[0], centred: true), ref centring);
            return
            [
                $"{channels}", $"{length}", $"{model.Parameters}", Digits.Fixed(learning, 2), Digits.Fixed(centring, 2),
                Digits.Fixed(streaming, 2),
                Digits.Fixed(length / streaming, 0), $"{allocated}",
            ];
        }

        Timing.Print(
            "A detector's time against the length",
            ["channels", "samples", "parameters", "learning (s)", "centred (s)", "stream (s)", "samples a second",
                "bytes allocated"],
            [Row(40_000, 1), Row(400_000, 1), Row(4_000_000, 1), Row(40_000, 100)]);
    }

    private static double Vus(string labelled, IEnumerable<double> scores, string margin)
    {
        string file = Path.GetTempFileName();
        File.WriteAllLines(file, scores.Select(Csv.Number).Prepend("score"));
        using var python = Process.Start(new ProcessStartInfo(
            "python3", [Path.Combine(Shared, "vus.py"), labelled, file, margin])
        { RedirectStandardOutput = true });
        string figure = python.StandardOutput.ReadToEnd();
        File.Delete(file);
        return double.Parse(figure, CultureInfo.InvariantCulture);
    }
}
