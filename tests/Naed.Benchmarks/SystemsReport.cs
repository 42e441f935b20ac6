using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;

namespace Naed.Benchmarks;

/// <summary>
/// Simulations with no model named, on the folder <c>systems</c> beside the archive data. Further arguments choose the sets.
/// </summary>
internal static partial class SystemsReport
{
    private static readonly string Folder = Path.Combine(Environment.GetEnvironmentVariable("NAED_DATA") ?? "", "..", "systems");

    private static readonly (string Name, string Outputs, int WarmUp)[] Sets =
    [
        ("CoupledDrives", "y", 10), ("../recordings/Tanks", "y", 50), ("pH", "y", 50), ("HairDryer", "y", 50),
            ("BallBeam", "y", 50),
        ("Winding", "y1,y2", 50), ("CSTR", "y1,y2", 50), ("EMPS", "y", 20), ("SteamGenerator", "y1,y2,y3,y4", 50),
        ("Pendulum", "theta", 50), ("../recordings/Silverbox", "y", 50), ("WienerHammerstein", "y", 50),
    ];

    private static readonly int Seed =
        Convert.ToInt32(Environment.GetEnvironmentVariable("NAED_SEED"), CultureInfo.InvariantCulture);

    public static void OfRealSystems() => Print("The test RMSE of the default", [null]);

    public static void OfLinearModels() =>
        Print("The test RMSE of linear systems", [.. new[] { 1, 2, 3, 4, 5, 6, 8, 10, 12 }.Select(states => $"poly:{states},1")]);

    /// <summary>A system is recovered if exactly its terms are found, each coefficient within 5%.</summary>
    public static void OfTextbookEquations()
    {
        List<string[]> rows = [];
        foreach (string[] truth in File.ReadLines(Path.Combine(Folder, "ODEBench", "truth.tsv")).Skip(1)
            .Select(line => line.Split('\t')).Where(own => IsChosen(own[0], own[2] != "NA")))
        {
            string[] outputs = [.. Enumerable.Range(0, int.Parse(truth[1], CultureInfo.InvariantCulture)).Select(i => $"x{i}")];
            var data = SeriesSet.Read(Path.Combine(Folder, "ODEBench", $"{truth[0]}.csv"), new() { TargetColumns = outputs });
            var clock = Stopwatch.StartNew();
            var model = Simulator.Train(data, new() { WarmUp = 10, Sparsity = Sparsity.Auto, Seed = Seed });
            rows.Add(
                [truth[0], $"{clock.Elapsed.TotalSeconds:F1}", truth[2] == "NA"
                    ? ""
                    : Miss(model.Equations, truth[3]) ?? "recovered"]);
        }

        Timing.Print(
            $"{rows.Count(row => row[2] == "recovered")} of {rows.Count} are recovered", ["system", "fit, s", "outcome"], rows);
    }

    private static bool IsChosen(string name, bool usually = true) =>
        Environment.GetCommandLineArgs()[2..] is { Length: > 0 } names ? names.Contains(name) : usually;

    private static void Print(string heading, string?[] specs)
    {
        List<string[]> rows = [];
        foreach (var (set, outputs, warmUp) in Sets.Where(own => IsChosen(Path.GetFileName(own.Name))))
        {
            ReadOptions reading =
                new() { TargetColumns = outputs.Split(','), IgnoreColumns = set == "Pendulum" ? ["omega"] : [] };
            SeriesSet[] Read(string part) =>
                [.. Directory.GetFiles(Path.Combine(Folder, set), $"{part}*.csv").Order()
                    .Select(file => SeriesSet.Read(file, reading))];
            var (parts, tests) = (Read("train"), Read("test"));
            foreach (string? spec in specs)
            {
                var clock = Stopwatch.StartNew();
                var model =
                    Simulator.Train(parts[0]
                        .With(parts.SelectMany(part => part)), new() { Model = spec ?? "auto", WarmUp = warmUp, Seed = Seed });
                double seconds = clock.Elapsed.TotalSeconds;
                string errors =
                    string.Join(
                        ", ", tests.Select(test =>
                            Digits.Significant(model.Evaluate(test).ByTarget.Average(own => own.Rmse), 3)));
                rows.Add(
                    [Path.GetFileName(set), model.Candidates.FirstOrDefault(own => own.Chosen)?.Model
                        ?? model.Spec, errors, $"{seconds:F1}"]);
                Console.Error.WriteLine(string.Join("  ", rows[^1]));
            }
        }

        Timing.Print(heading, ["data", "system", "RMSE", "fit, s"], rows);
    }

    private static string? Miss(Equations equations, string truth)
    {
        string[] sums = truth.Replace("**", "^", StringComparison.Ordinal).Replace(" ", "", StringComparison.Ordinal).Split(';');
        if (equations.States.Count != sums.Length)
            return $"{equations.States.Count} states";
        var wanted =
            sums.SelectMany((sum, i) =>
                Summand().Matches(sum).Where(match => match.Groups[2].Success || match.Groups[3].Success).Select(match => (
            Key: ($"h{i + 1}", match.Groups[3].Success ? match.Groups[3].Value : "1"),
            Value: double.Parse(
                match.Groups[1].Value + (match.Groups[2].Success ? match.Groups[2].Value : "1"), CultureInfo.InvariantCulture))))
            .ToDictionary(own => own.Key, own => own.Value);
        var misses = equations.States.SelectMany(_ => equations.Terms, (state, term) => (state, term)).Union(wanted.Keys)
            .Select(key =>
                (key, Found: equations.Terms.Contains(key.Item2)
                    ? equations[key.Item1, key.Item2]
                    : 0, Wanted: wanted.GetValueOrDefault(key)))
            .Where(own => !(Math.Abs(own.Found - own.Wanted) <= 0.05 * Math.Abs(own.Wanted)))
            .Select(own => $"{own.key.Item1}:{own.key.Item2} is {Digits.Significant(own.Found, 3)}, not {own.Wanted}").ToList();
        return misses.Count > 0 ? Wording.List(misses) : null;
    }

    [GeneratedRegex(@"([+-]?)([0-9.]+)?\*?([a-z][^+-]*)?")]
    private static partial Regex Summand();
}
