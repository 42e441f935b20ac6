using Naed.Data;

namespace Naed.Experiments;

/// <summary>Reads where one item of a config's <c>data</c> comes from.</summary>
internal static class SourceReader
{
    private static readonly string[] CommonKeys = ["name", "models", "published"];

    private static readonly Dictionary<string, Func<ReadOptions, Node, ReadOptions>> Reading = new()
    {
        ["input_format"] = (o, value) => o with { Format = value.Read(word => Node.Word(word, FormatNames.All)) },
        ["label_column"] = (o, value) => o with { LabelColumn = value.Text },
        ["target_column"] = (o, value) => o with { TargetColumns = Texts(value) },
        ["each_sample"] = (o, value) => o with { EachSample = value.Read(Node.Flag) },
        ["series_column"] = (o, value) => o with { SeriesColumns = Texts(value) },
        ["time_column"] = (o, value) => o with { TimeColumn = value.Text },
        ["ignore_column"] = (o, value) => o with { IgnoreColumns = Texts(value) },
        ["group_column"] = (o, value) => o with { GroupColumn = value.Text },
        ["channels"] = (o, value) => o with { Channels = Listed(value) },
        ["window"] = (o, value) => o with { Window = value.Read(WindowLength.Parse) },
        ["stride"] = (o, value) => o with { Stride = value.Read(WindowLength.Parse) },
        ["rate"] = (o, value) => o with { Rate = value.Number<double>() },
        ["resample"] = (o, value) => o with { Resample = value.Number<double>() },
        ["label_columns"] = (o, value) => o with { LabelColumns = Listed(value) },
        ["axes"] = (o, value) => o with { Axes = string.Join(',', Texts(value)) },
        ["sheet"] = (o, value) => o with { Sheet = value.Text },
        ["skip_bad_files"] = (o, value) => o with { SkipBadFiles = value.Read(Node.Flag) },
        ["header_line"] = (o, value) => o with { HeaderLine = value.Number<int>() },
        ["separator"] = (o, value) => o with { Separator = value.Read(word => Node.Word(word, SeparatorFinder.ByName)) },
        ["decimal"] = (o, value) => o with { DecimalMark = value.Read(word => Node.Word(word, ReadOptions.DecimalMarks)) },
        ["date_order"] = (o, value) => o with { DayFirst = value.Read(word => Node.Word(word, ReadOptions.DateOrders)) },
        ["encoding"] = (o, value) => o with { Encoding = value.Text },
    };

    private static readonly string[] GeneratorKeys = ["generate", "seed", "train_size", "test_size", "samples", "amplitude"];
    private static readonly string[] FileKeys = ["train", "test", "test_groups", "labels", "test_labels", .. Reading.Keys];

    /// <summary>A bare name is a synthetic system if there is one of that name, and otherwise an archive set.</summary>
    public static (string Name, DataSource Source) Read(Node item, string folder, bool needsTest)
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
        string? PathOf(string key) => item[key] is { } path ? Path.Combine(folder, path.Text) : null;
        item.Checked(reading.Validate);
        if (item["test"] is not null && item["test_groups"] is { } both)
            throw both.Error("'test_groups' does not go with 'test'. Leave one out.");
        if (needsTest && item["test_groups"] is null)
            item.Need("test");
        var files = new FileSource(
            Path.Combine(folder, item.Need("train").Text),
            PathOf("test"),
            reading with
            {
                LabelFile = PathOf("labels"),
            })
        {
            TestGroups = item["test_groups"] is { } groups ? Listed(groups) : [],
            TestLabels = PathOf("test_labels"),
        };
        return (item["name"]?.Text ?? DefaultName(item.Need("train").Text), files);
    }

    private static string[] Texts(Node value) => [.. value.Items.Select(item => item.Text)];

    private static string[] Listed(Node value) =>
        [.. Texts(value).SelectMany(list => list.Split(',', StringSplitOptions.TrimEntries))];

    // The last part of the path that is no pattern.
    private static string DefaultName(string path) =>
        Path.GetFileNameWithoutExtension(
            path.Split(['/', '\\'], StringSplitOptions.RemoveEmptyEntries)
                .TakeWhile(part => !FilePattern.IsOne(part))
                .LastOrDefault("data"));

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
