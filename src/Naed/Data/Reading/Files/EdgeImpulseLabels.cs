using System.Text.Json;

namespace Naed.Data;

/// <summary>The file of labels in an export of Edge Impulse: a label for each file, none, or spans of samples.</summary>
internal static class EdgeImpulseLabels
{
    public const string Name = "info.labels";

    /// <summary>
    /// A folder that has the file is labelled by it. Of a whole export, the part is read that suits the purpose.
    /// </summary>
    public static ReadRequest Resolve(ReadRequest request, Action<string> warn)
    {
        var (path, options) = request;
        if (path.Length == 0 || !File.Exists(Path.Join(path, Name)))
            return request;
        var (part, other) = options.ModelChannels.Count == 0 ? ("training", "testing") : ("testing", "training");
        if (File.Exists(Path.Join(path, part, Name)))
        {
            if (Directory.Exists(Path.Join(path, other)))
            {
                warn($"{path}: only its {part} part is read." +
                    (part == "training" ? $" To score the other, give {Path.Join(path, other)} with SeriesSet.ReadTest." : ""));
            }

            path = Path.Join(path, part);
        }

        return options is { LabelFile: null, LabelColumn: null, NoLabels: false, ForPrediction: false }
            ? new(path, options with { LabelFile = Path.Join(path, Name), LabelFileIsBorrowed = false })
            : new(path, options);
    }

    /// <summary>Rows of a file, a label, and the first and last sample.</summary>
    public static LabelTable Read(TextFile text, ReadContext context)
    {
        try
        {
            using var reader = text.Open();
            using var json = JsonDocument.Parse(reader.ReadToEnd());
            List<LabelRow> rows = [.. json.RootElement.GetProperty("files").EnumerateArray().SelectMany(RowsOf)];
            bool whole = rows.TrueForAll(row => row.Cells is [_, not "", _, "1e9"]);
            return LabelTable.Of(rows, whole ? ["series", "label"] : ["series", "label", "start_sample", "end_sample"], context);
        }
        catch (Exception error) when (error is JsonException or KeyNotFoundException or InvalidOperationException)
        {
            throw context.File.Error(
                "is JSON, but no whole file of labels from Edge Impulse. Export it again, or give a table.", error);
        }
    }

    private static IEnumerable<LabelRow> RowsOf(JsonElement file)
    {
        var (path, label) = ($"{file.GetProperty("path")}", file.GetProperty("label"));
        static string Text(JsonElement entry, string name) => entry.TryGetProperty(name, out var value) ? $"{value}" : "";
        return Text(label, "type") == "multi-label"
            ? label.GetProperty("labels").EnumerateArray()
                .Select(span => new LabelRow([path, Text(span, "label"), Text(span, "startIndex"), Text(span, "endIndex")], 0))
            : [new([path, Text(label, "label"), "0", "1e9"], 0)];
    }
}
