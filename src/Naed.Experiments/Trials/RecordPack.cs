using System.Text.Json;
using System.Text.Json.Nodes;
using Naed.Basics;

namespace Naed.Experiments;

/// <summary>Records in one file: on each line {"name": ..., "record": ...}, in the order of the names.</summary>
internal sealed class RecordPack(string path, Action<string> warn)
{
    private Dictionary<string, string>? records;

    public string Path => path;

    public string? Find(string name) =>
        LazyInitializer.EnsureInitialized(ref records, () => Read().Records).GetValueOrDefault(name);

    /// <summary>A damaged line is kept, since its owner may mend it.</summary>
    public void Add(IEnumerable<(string Name, string Text)> further)
    {
        var (all, damaged) = Read();
        foreach (var (name, text) in further)
            all[name] = text;
        var lines = all.OrderBy(own => own.Key, StringComparer.Ordinal)
            .Select(own => new JsonObject { ["name"] = own.Key, ["record"] = JsonNode.Parse(own.Value) }.ToJsonString());
        AtomicFile.WriteText(path, string.Concat(lines.Concat(damaged).Select(line => line + "\n")));
        records = all;
    }

    private (Dictionary<string, string> Records, List<string> Damaged) Read()
    {
        Dictionary<string, string> all = [];
        List<string> damaged = [];
        foreach (var (index, line) in (File.Exists(path) ? File.ReadLines(path) : []).Index().Where(own => own.Item.Trim() != ""))
        {
            try
            {
                var entry = JsonNode.Parse(line);
                all[(string?)entry?["name"] ?? throw new JsonException()] = entry?["record"]?.ToJsonString()
                    ?? throw new JsonException();
            }
            catch (Exception error) when (error is JsonException or InvalidOperationException or ArgumentException)
            {
                warn($"{path}, line {index + 1}: is damaged, so its trial counts as not done.");
                damaged.Add(line);
            }
        }

        return (all, damaged);
    }
}
