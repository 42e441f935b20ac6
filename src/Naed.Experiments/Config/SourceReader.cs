namespace Naed.Experiments;

/// <summary>Reads where one item of a config's <c>data</c> comes from.</summary>
internal static class SourceReader
{
    private static readonly string[] CommonKeys = ["name", "models", "published"];

    private static readonly Dictionary<string, Func<ReadOptions, Node, ReadOptions>> Reading = new()
    {
        ["input_format"] = (o, value) => o with { Format = value.Read(word => Node.Word(word, FormatNames.All)) },
        ["label_column"] = (o, value) => o with { LabelColumn = value.Text },
        ["series_column"] = (o, value) => o with { SeriesColumn = value.Text },
        ["time_column"] = (o, value) => o with { TimeColumn = value.Text },
        ["ignore_column"] = (o, value) => o with { IgnoreColumns = [.. value.Items.Select(item => item.Text)] },
        ["header_line"] = (o, value) => o with { HeaderLine = value.Number<int>() },
        ["separator"] = (o, value) => o with { Separator = value.Read(word => Node.Word(word, SeparatorFinder.ByName)) },
        ["decimal"] = (o, value) => o with { DecimalMark = value.Read(word => Node.Word(word, ReadOptions.DecimalMarks)) },
        ["date_order"] = (o, value) => o with { DayFirst = value.Read(word => Node.Word(word, ReadOptions.DateOrders)) },
        ["encoding"] = (o, value) => o with { Encoding = value.Text },
    };

    private static readonly string[] GeneratorKeys = ["generate", "seed", "train_size", "test_size", "samples", "amplitude"];
    private static readonly string[] FileKeys = ["train", "test", .. Reading.Keys];

    /// <summary>A bare name is a synthetic system if there is one of that name, and otherwise an archive set.</summary>
    public static (string Name, DataSource Source) Read(Node item, string folder)
    {
        if (!item.IsMap)
            return (item.Text, ByName(item));
        item.Allow([.. CommonKeys, .. GeneratorKeys, .. FileKeys]);
        if (item["generate"] is { } system)
            return (item["name"]?.Text ?? system.Text, Generated(item.Allow([.. CommonKeys, .. GeneratorKeys])));
        if (item["train"] is null && item["test"] is null)
            return (item.Need("name").Text, ByName(item.Allow([.. CommonKeys, "generate", "train", "test"]).Need("name")));

        item.Allow([.. CommonKeys, .. FileKeys]);
        var reading = item.Entries
            .Where(e => Reading.ContainsKey(e.Key.Text))
            .Aggregate(new ReadOptions(), (o, e) => Reading[e.Key.Text](o, e.Value));
        var files = new FileSource(
            Path.Combine(folder, item.Need("train").Text),
            Path.Combine(folder, item.Need("test").Text),
            reading);
        return (item["name"]?.Text ?? Path.GetFileNameWithoutExtension(files.Train), files);
    }

    private static DataSource ByName(Node name) =>
        SyntheticData.Systems.Contains(name.Text) ? new GeneratedSource(name.Text, new(), null)
        : name.Text.AsSpan().ContainsAny('/', '\\', '\0')
            ? throw name.Error($"'{name.Text}' is a path, not a name. Give files as 'train' and 'test'.")
        : new ArchiveSource(name.Text);

    private static GeneratedSource Generated(Node item)
    {
        var options = new SyntheticOptions();
        options = options with
        {
            Train = item["train_size"]?.Number<int>() ?? options.Train,
            Test = item["test_size"]?.Number<int>() ?? options.Test,
            Samples = item["samples"]?.Number<int>() ?? options.Samples,
            Amplitude = item["amplitude"]?.Number<double>(),
        };
        string system = item.Need("generate").Text;
        item.Checked(() => SyntheticData.Validate(system, options));
        return new(system, options, item["seed"]?.Number<int>());
    }
}
