namespace Naed.Experiments;

/// <summary>An experiment as its file describes it.</summary>
internal sealed record Config(string Title, IReadOnlyList<DataEntry> Data)
{
    /// <summary>What a row's figures are averaged over.</summary>
    public string Repeats => Data[0].Source is ResplitSource split ? split.FoldCount is null ? "resamples" : "folds" : "seeds";
}

/// <summary>A data set, the rows of its table, and the published figures by the name of the row.</summary>
internal sealed record DataEntry(
    string Name,
    DataSource Source,
    IReadOnlyList<ModelEntry> Models,
    IReadOnlyDictionary<string, Published> Published);

/// <summary>One row of a table.</summary>
/// <param name="Name">What the row is called.</param>
/// <param name="Grid">The settings to try. If there are several, validation data chooses.</param>
/// <param name="Seeds">Each setting is trained once for each.</param>
internal sealed record ModelEntry(string Name, IReadOnlyList<Settings> Grid, IReadOnlyList<int> Seeds)
{
    /// <summary>The settings in which one point differs from others of the grid.</summary>
    public string Distinction(Settings point) =>
        string.Join(
            ", ",
            point.Written.Where(s => Grid.Any(other => other.Written[s.Key] != s.Value)).Select(s => $"{s.Key} {s.Value}"));
}

/// <summary>Accuracies, or an RMSE.</summary>
internal sealed record Published(double Test, double? Train, int? Parameters);
