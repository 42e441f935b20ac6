namespace Naed;

/// <summary>Reads a data file with the reader that its content calls for.</summary>
internal static class DataFileReader
{
    public static SeriesSet Read(string path, ReadOptions options)
    {
        var context = new ReadContext(path, options);
        var values = new ValueReader(context);
        var rows = new List<(Series, int)>();
        var lines = TextFile.Load(context).Lines().Where(line => line.Text[0] is not ('#' or '%'));
        bool isTs = lines.First().Text[0] == '@';
        foreach (var (text, line) in lines.Where(line => line.Text[0] != '@'))
        {
            string[] cells = isTs ? text.Split(':') : text.Split(['\t', ',', ' '], StringSplitOptions.RemoveEmptyEntries);
            int skip = options.NoLabels ? 0 : 1;
            double[][] channels = isTs
                ? [.. cells[..^skip].Select(cell => values.ReadList(cell, line))]
                : [[.. cells[skip..].Select((cell, i) => values.Read(cell, line, i + skip + 1))]];
            string? label = options.NoLabels ? null : Label.Check(isTs ? cells[^1] : cells[0], "label", context.Line(line));
            rows.Add((context.Factory.FromChannels(channels, [], label, context.Line(line)), line));
        }

        return context.Finish(isTs ? DataFormat.Ts : DataFormat.Ucr, rows);
    }
}
