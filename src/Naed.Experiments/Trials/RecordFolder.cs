using System.IO.Hashing;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Naed.Basics;
using Naed.Data;

namespace Naed.Experiments;

/// <summary>
/// A record for each trial, named by everything that decides its result. So a changed trial simply finds no record.
/// Each is a file, so that trials can finish anywhere at once, until they are packed into one.
/// </summary>
internal sealed class RecordFolder(string folder, Action<string> warn)
{
    private readonly string loose = Path.Combine(folder, "records");
    private readonly RecordPack pack = new(Path.Combine(folder, "records.jsonl"), warn);

    /// <summary>Without a recipe, this is the name of a released record, which must never change.</summary>
    public static string NameOf(Trial trial, string dataHash, string? recipe)
    {
        var settings = trial.Settings.Written.Select(s => $"{s.Key}={s.Value}");
        string identity = string.Join('\n', [dataHash, Csv.Number(trial.Seed), $"{trial.Validated}", .. settings]);
        string key = Convert.ToHexStringLower(
            XxHash64.Hash(Encoding.UTF8.GetBytes(recipe is null ? identity : $"{identity}\n{recipe}")));
        string model = trial.Settings.Written.GetValueOrDefault("model", Training.DetectorPlan.Spec);
        return $"{Safe(trial.Data.Name)}_{Safe(model)}_{Csv.Number(trial.Seed)}_{key}";
    }

    /// <summary>Null if there is no usable record.</summary>
    public TrialRecord? Find(string name) => File.Exists(PathOf(name))
        ? Parse(File.ReadAllText(PathOf(name)), PathOf(name))
        : pack.Find(name) is { } text ? Parse(text, $"{pack.Path}, record {name}") : null;

    public void Save(string name, TrialRecord record)
    {
        AtomicFile.CreateFolder(loose);
        AtomicFile.WriteText(PathOf(name), JsonSerializer.Serialize(record, RecordJson.Default.TrialRecord) + "\n");
    }

    /// <summary>Moves every sound record into one file, those of other configs too.</summary>
    public void Pack()
    {
        var files = (Directory.Exists(loose) ? Directory.GetFiles(loose, "*.json") : [])
            .Select(path => (Path: path, Text: File.ReadAllText(path)))
            .Where(file => Parse(file.Text, file.Path) is not null)
            .ToList();
        pack.Add(files.Select(file => (Path.GetFileNameWithoutExtension(file.Path), file.Text)));
        files.ForEach(file => File.Delete(file.Path));
        if (Directory.Exists(loose) && !Directory.EnumerateFileSystemEntries(loose).Any())
            Directory.Delete(loose);
    }

    private static string Safe(string name) => string.Concat(name.Take(60).Select(c => char.IsAsciiLetterOrDigit(c) ? c : '-'));

    private string PathOf(string name) => Path.Combine(loose, $"{name}.json");

    private TrialRecord? Parse(string text, string place)
    {
        try
        {
            var json = JsonNode.Parse(text);
            if ((int?)json?["version"] is > TrialRecord.CurrentVersion and int version)
            {
                throw new InputException(
                    $"{place}: has format version {version}, but this Naed reads up to {TrialRecord.CurrentVersion}. " +
                    "Upgrade Naed.");
            }

            return json.Deserialize(RecordJson.Default.TrialRecord) is { Metrics: null or { Test: not double.NaN } } record
                ? record
                : throw new JsonException();
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or FormatException or ArgumentException)
        {
            warn($"{place}: is damaged, so its trial counts as not done.");
            return null;
        }
    }
}
