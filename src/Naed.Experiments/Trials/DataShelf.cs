using System.Collections.Concurrent;
using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text;
using Naed.Data;

namespace Naed.Experiments;

internal sealed record LoadedData(SeriesSet Train, SeriesSet Test, string Hash);

/// <summary>Why a data set cannot be used.</summary>
internal sealed record DataProblem(string Reason, bool IsMissing);

/// <summary>Loads each data set when it is needed, and lets it go when no trial holds it.</summary>
internal sealed class DataShelf(string? archive, Action<string> warn)
{
    private readonly ConcurrentDictionary<(string Name, int Variant), Slot> slots = new();
    private readonly ConcurrentDictionary<string, DataProblem> problems = new();

    /// <summary>By the name of the data set.</summary>
    public IReadOnlyDictionary<string, DataProblem> Problems => problems;

    /// <summary>Null if the data set cannot be used.</summary>
    public string? Hash(Trial trial) => SlotOf(trial).Hash ?? Load(trial)?.Hash;

    /// <summary>Known once its hash is.</summary>
    public TaskKind TaskOf(Trial trial) => SlotOf(trial).Task;

    /// <summary>Null if the data set cannot be used.</summary>
    public LoadedData? Load(Trial trial)
    {
        var slot = SlotOf(trial);
        lock (slot)
        {
            if (!slot.Data.TryGetTarget(out var data)
                && !problems.ContainsKey(trial.Data.Name)
                && (data = Read(trial)) is not null)
            {
                foreach (string warning in slot.Hash is null ? data.Train.Warnings.Concat(data.Test.Warnings) : [])
                    warn(warning);
                slot.Data.SetTarget(data);
                slot.Task = data.Train.Task;
                slot.Hash = data.Hash;
            }

            return data;
        }
    }

    // Generated values are rounded first, since the last bit of a sine differs between platforms.
    private static string HashOf(IEnumerable<SeriesSet> parts, bool generated)
    {
        var hash = new XxHash128();
        foreach (var (part, series) in parts.SelectMany((set, part) => set.Select(series => (part, series))))
        {
            hash.Append(Encoding.UTF8.GetBytes($"{part} {series.Length} {series.Channels} {series.Label}\n"));

            // Groups and places in a recording decide the splits. Data without them keeps the hash that it had.
            if (series.Group is not null || series.Facts.Stretch is not null)
                hash.Append(Encoding.UTF8.GetBytes($"{series.Group} {series.Facts.Stretch?.Offset}\n"));
            if (series.Facts.Target is SampleNumbers outputs)
            {
                hash.Append(MemoryMarshal.AsBytes(outputs.Values.Span));
            }
            else if (series.Facts.Target is SeriesNumber or SampleLabels)
            {
                hash.Append(
                    Encoding.UTF8.GetBytes($"{Csv.Number(series.Target ?? 0)} {string.Concat(series.Facts.Spans ?? [])}\n"));
            }

            hash.Append(MemoryMarshal.AsBytes(series.Times));
            double[] values = Array.ConvertAll(series.Values.ToArray(), v => double.IsNaN(v) ? double.PositiveInfinity
                : generated ? (float)v
                : v);
            hash.Append(MemoryMarshal.AsBytes(values.AsSpan()));
        }

        return Convert.ToHexStringLower(hash.GetCurrentHash());
    }

    private Slot SlotOf(Trial trial) => slots.GetOrAdd((trial.Data.Name, trial.Data.Source.Variant(trial.Seed)), _ => new());

    private LoadedData? Read(Trial trial)
    {
        var (name, source) = (trial.Data.Name, trial.Data.Source);
        var given = (source as ResplitSource)?.Given ?? source;
        try
        {
            if (source.Load(trial.Seed, archive) is var (train, test))
                return new(train, test, HashOf([train, test], given is GeneratedSource));
            problems[name] = new($"the data is missing: {source.Missing}", IsMissing: true);
            string remedy =
                given is ArchiveSource
                    ? $"Give its folder with ExperimentOptions.DataFolder, or fetch it with ArchiveCache.FetchAsync."
                    : "Paths start from the config's folder.";
            warn($"{name}: {problems[name].Reason}. {remedy}");
        }
        catch (InputException error)
        {
            problems[name] = new("the data cannot be read", IsMissing: false);
            warn(error.Message);
        }

        return null;
    }

    private sealed class Slot
    {
        public WeakReference<LoadedData?> Data { get; } = new(null);

        public string? Hash { get; set; }

        public TaskKind Task { get; set; }
    }
}
