namespace Naed.Experiments;

/// <summary>Reads and checks a whole config before anything runs. See docs/experiments.md.</summary>
internal static class ConfigReader
{
    private const int MaxGrid = 10_000;

    /// <summary>Relative paths in the config start from <paramref name="folder"/>.</summary>
    public static Config Read(Node root, string folder, string defaultTitle)
    {
        root.Allow("title", "seeds", "resamples", "test_folds", "defaults", "data", "models");
        var (resamples, folds) = (Splits(root, "resamples"), Splits(root, "test_folds"));
        IReadOnlyList<int> seeds = (resamples ?? folds) is { } count ? [.. Enumerable.Range(0, count)] : Seeds(root) ?? [0];
        var defaults = root["defaults"] is { } map ? Settings.Default.With(map.Allow(Settings.Keys)) : Settings.Default;
        IEnumerable<(Node, ModelEntry)> Models(Node owner) =>
            (owner["models"]?.Items ?? []).Select(item => (item, Model(item, defaults, seeds)));

        var shared = Models(root).ToList();
        DataEntry Data(Node item)
        {
            var (name, source) = SourceReader.Read(item, folder, needsTest: folds is null);
            var models = Distinct([.. shared, .. Models(item)], model => model.Name);
            if (models.Count == 0)
                root.Need("models");
            if (models.Any(model => model.Grid[0].Options.Anomaly)
                && source is FileSource { Reading: { Window: null, TargetColumns: [] } } files)
            {
                source = files with { Reading = files.Reading with { EachSample = true } };
            }

            if (folds is not null && models.Any(model => model.Seeds.Except(seeds).Any()))
                throw item.Error($"with 'test_folds', a model's seeds are its folds, from 0 to {folds - 1}.");
            return new(
                name,
                (resamples ?? folds) is null ? source : new ResplitSource(source, folds),
                models,
                (item["published"]?.Entries ?? []).ToDictionary(entry => entry.Key.Text, entry => Figures(entry.Value)));
        }

        return new(
            root["title"]?.Text ?? defaultTitle,
            Distinct(root.Need("data").Items.Select(item => (item, Data(item))), data => data.Name));
    }

    private static ModelEntry Model(Node item, Settings defaults, IReadOnlyList<int> seeds)
    {
        var own = item.IsMap
            ? defaults.With(item.Allow([.. Settings.Keys, "name", "seeds", "grid"]))
            : defaults.With("model", item);
        List<Settings> grid = [own];
        foreach (var (key, values) in item["grid"]?.Allow(Settings.Keys).Entries ?? [])
        {
            if ((long)grid.Count * values.Items.Count > MaxGrid)
                throw values.Error($"the grid has more than {MaxGrid} points. Try fewer values.");
            grid = [.. grid.SelectMany(point => values.Items.Select(value => point.With(key.Text, value)))];
        }

        if (grid.Exists(point => point.Options.Anomaly) && (grid.Count > 1 || own.Folds > 0))
        {
            throw item.Error(
                "a detector validates itself, and has no faults to choose by. Leave out 'folds', and give each setting a row.");
        }
        if (!grid[0].Written.ContainsKey("model") && !grid[0].Options.Anomaly)
            throw item.Error("the key 'model' is missing. Add it, such as 'model: bank'.");
        foreach (var point in grid)
            item.Checked(point.Options.Validate);
        string name = item["name"]?.Text ?? string.Join(
            " or ", grid.Select(point => point.Options.Anomaly ? Training.DetectorPlan.Spec : point.Written["model"]).Distinct());
        return new(name, [.. grid.DistinctBy(point => string.Join('\n', point.Written))], Seeds(item) ?? seeds);
    }

    private static int? Splits(Node root, string key)
    {
        if (root[key] is not { } value)
            return null;
        if (root.Entries.Count(entry => entry.Key.Text is "seeds" or "resamples" or "test_folds") > 1)
            throw value.Error("each of 'seeds', 'resamples' and 'test_folds' sets the seeds. Keep one of them.");
        return value.Number<int>() is >= 2 and <= 1000 and var count
            ? count
            : throw value.Error($"'{key}' is a number from 2 to 1000.");
    }

    private static int[]? Seeds(Node owner) => owner["seeds"]?.Items.Select(seed => seed.Number<int>()).Distinct().ToArray();

    private static Published Figures(Node value)
    {
        static double Accuracy(Node node) =>
            node.Number<double>() is >= 0 and <= 1 and var fraction
                ? fraction
                : throw node.Error("an accuracy is a fraction from 0 to 1.");
        if (!value.IsMap)
            return new(Accuracy(value), null, null);
        if (value.Allow("test", "train", "rmse", "parameters")["rmse"] is { } error)
            return new(error.Number<double>(), null, value.Allow("rmse", "parameters")["parameters"]?.Number<int>());
        return new(
            Accuracy(value.Need("test")),
            value["train"] is { } train ? Accuracy(train) : null,
            value["parameters"]?.Number<int>());
    }

    private static List<T> Distinct<T>(IEnumerable<(Node Place, T Entry)> entries, Func<T, string> name)
    {
        HashSet<string> seen = [];
        return
        [
            .. entries.Select(e =>
                seen.Add(name(e.Entry))
                    ? e.Entry
                    : throw e.Place.Error($"'{name(e.Entry)}' stands twice. Give one a different 'name'.")),
        ];
    }
}
