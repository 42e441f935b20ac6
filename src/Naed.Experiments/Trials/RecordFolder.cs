using System.IO.Hashing;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Naed.Basics;
using Naed.Data;

namespace Naed.Experiments;

/// <summary>
/// One file for each trial, named by everything that decides its result. So a changed trial simply finds no record.
/// </summary>
internal sealed class RecordFolder(string folder, Action<string> warn)
{
    public string PathOf(Trial trial, string dataHash)
    {
        // Released records are found by this name, so the recipe must never change.
        string identity = string.Join(
            '\n',
            [dataHash, Csv.Number(trial.Seed), $"{trial.Validated}", .. trial.Settings.Written.Select(s => $"{s.Key}={s.Value}")]
        );
        string key = Convert.ToHexStringLower(XxHash64.Hash(Encoding.UTF8.GetBytes(identity)));
        return Path.Combine(
            folder,
            $"{Safe(trial.Data.Name)}_{Safe(trial.Settings.Written["model"])}_{Csv.Number(trial.Seed)}_{key}.json");
    }

    /// <summary>Null if there is no usable record.</summary>
    public TrialRecord? Find(Trial trial, string dataHash)
    {
        string path = PathOf(trial, dataHash);
        if (!File.Exists(path))
            return null;
        try
        {
            var json = JsonNode.Parse(File.ReadAllText(path));
            if ((int?)json?["version"] is > TrialRecord.CurrentVersion and int version)
            {
                throw new InputException(
                    $"{path}: has format version {version}, but this Naed reads up to {TrialRecord.CurrentVersion}. Upgrade Naed."
                );
            }

            return json.Deserialize(RecordJson.Default.TrialRecord) is { Metrics: null or { Test: not double.NaN } } record
                ? record
                : throw new JsonException();
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or FormatException or ArgumentException)
        {
            warn($"{path}: is damaged, so its trial counts as not done.");
            return null;
        }
    }

    public void Save(Trial trial, TrialRecord record) =>
        AtomicFile.WriteText(
            PathOf(trial, record.DataHash),
            JsonSerializer.Serialize(record, RecordJson.Default.TrialRecord) + "\n");

    private static string Safe(string name) => string.Concat(name.Take(60).Select(c => char.IsAsciiLetterOrDigit(c) ? c : '-'));
}
