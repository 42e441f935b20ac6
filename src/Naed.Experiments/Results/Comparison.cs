namespace Naed.Experiments;

/// <summary>The models that have a figure for every data set on which anything finished, compared over those sets.</summary>
internal sealed class Comparison
{
    public Comparison(IReadOnlyList<Row> rows)
    {
        DataSets = [.. rows.Where(row => row.Test is not null).Select(row => row.Data).Distinct()];
        Models =
        [
            .. rows.Where(row => DataSets.Contains(row.Data) && Figure(row) is not null)
                .GroupBy(row => row.Entry is null ? $"{row.Model} (published)" : row.Model)
                .Where(model => model.Count() == DataSets.Count)
                .Select(model => (model.Key, model.ToArray())),
        ];
    }

    public IReadOnlyList<string> DataSets { get; }

    /// <summary>Whether some figures are RMSEs, whose mean over data sets means nothing.</summary>
    public bool HasErrors => Models.Any(model => model.Rows.Any(row => row.IsError));

    /// <summary>With one row for each of <see cref="DataSets"/>.</summary>
    public IReadOnlyList<(string Name, Row[] Rows)> Models { get; }

    /// <summary>Best first. Rank 1 is the most accurate on a data set.</summary>
    public IEnumerable<(string Model, double? Accuracy, double Rank, double? Parameters, double? FitSeconds)> Ranking()
    {
        double[][] ranks =
        [
            .. DataSets.Select(
                (_, d) => Statistics.Ranks([.. Models.Select(model => -model.Rows[d].Merit(Figure(model.Rows[d]))!.Value)])),
        ];
        return Models
            .Select(
                (model, i) =>
                    (
                        model.Name,
                        HasErrors ? null : model.Rows.Average(Figure),
                        Rank: ranks.Average(own => own[i]),
                        model.Rows.Average(row => row.Mean(m => m.Parameters)),
                        model.Rows[0].Entry is null ? null : model.Rows.Sum(row => row.Mean(m => m.FitSeconds))))
            .OrderBy(entry => entry.Rank);
    }

    /// <summary>Every pair in which at least the first was run here.</summary>
    public IEnumerable<(string First, string Second, int Wins, int Ties, int Losses, double P, double Holm)> Pairs()
    {
        var pairs = (
            from a in Models.Index()
            from b in Models.Index()
            where a.Item.Rows[0].Entry is not null && (a.Index < b.Index || b.Item.Rows[0].Entry is null)
            let differences = a.Item.Rows.Zip(b.Item.Rows, Lead).ToArray()
            select (
                First: a.Item.Name,
                Second: b.Item.Name,
                Signs: differences.ToLookup(Statistics.Sign),
                P: Statistics.Wilcoxon(differences))).ToList();
        return pairs.Zip(Statistics.Holm([.. pairs.Select(pair => pair.P)]), (pair, holm) =>
            (pair.First, pair.Second, pair.Signs[1].Count(), pair.Signs[0].Count(), pair.Signs[-1].Count(), pair.P, holm));
    }

    /// <summary>
    /// The pairs that differ, each in both orders. Two published columns are tested too, and corrected for with the rest.
    /// </summary>
    public HashSet<(string, string)> Differing(double level)
    {
        var pairs = Models.SelectMany((first, place) => Models.Skip(place + 1), (first, second) => (first, second)).ToList();
        var corrected = Statistics.Holm([
            .. pairs.Select(pair => Statistics.Wilcoxon([.. pair.first.Rows.Zip(pair.second.Rows, Lead)])),
        ]);
        var found = pairs
            .Zip(corrected)
            .Where(own => own.Second < level)
            .Select(own => (own.First.first.Name, own.First.second.Name));
        return [.. found.SelectMany(pair => new[] { pair, (pair.Item2, pair.Item1) })];
    }

    public static double? Figure(Row row) => row.Entry is null ? row.Published?.Test : row.Test;

    // Errors have units, so they are compared as ratios.
    private static double Lead(Row first, Row second) =>
        first.IsError
            ? Math.Log((Figure(second)!.Value + 1e-300) / (Figure(first)!.Value + 1e-300))
            : (Figure(first) - Figure(second))!.Value;
}
