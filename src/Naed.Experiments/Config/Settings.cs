using System.Collections.Immutable;
using System.Globalization;
using Naed.Data;

namespace Naed.Experiments;

/// <summary>Training settings, as the config and the record write them and as the trainer takes them.</summary>
internal sealed record Settings(ImmutableSortedDictionary<string, string> Written, TrainingOptions Options)
{
    private const string FoldsKey = "folds";

    private static readonly string[] Lists = ["hold", "terms", "bound", "delay"];

    private static readonly Dictionary<string, Func<TrainingOptions, string, TrainingOptions>> Setters = new()
    {
        ["model"] = (o, text) => o with { Model = text },
        ["anomaly"] = (o, text) => o with { Anomaly = Node.Flag(text) },
        ["false_alarms"] = (o, text) => o with { FalseAlarms = Node.Number<double>(text) },
        ["normal"] = (o, text) => o with { Normal = text },
        ["steps"] = (o, text) => o with { Steps = Node.Number<int>(text) },
        ["warm_up"] = (o, text) => o with { WarmUp = Node.Number<int>(text) },
        ["starts"] = (o, text) => o with { Starts = Node.Number<int>(text) },
        ["batch_size"] = (o, text) => o with { BatchSize = Node.Number<int>(text) },
        ["learning_rate"] = (o, text) => o with { LearningRate = Node.Number<double>(text) },
        ["sparsity"] = (o, text) => o with { Sparsity = Sparsity.Parse(text) },
        ["derivatives"] = (o, text) => o with { Derivatives = Node.Number<int>(text) },
        ["augment"] = (o, text) => o with { Augment = Node.Flag(text) },
        ["keep_wild"] = (o, text) => o with { KeepWildValues = Node.Flag(text) },
        [FoldsKey] = (o, text) =>
        {
            if (Node.Number<int>(text) is not 0 and int folds)
                Naed.Data.Folds.Check(folds);
            return o;
        },
        ["prune"] = (o, text) => o with { Pruning = (o.Pruning ?? new()) with { MaxAccuracyLoss = Node.Number<double>(text) } },
        ["max_parameters"] = (o, text) =>
            o with
            {
                Pruning = (o.Pruning ?? new()) with { MaxParameters = Node.Number<int>(text) },
            },
        ["hold"] = (o, text) => o with { Held = [.. text.Split(';').Select(HeldCoefficient.Parse)] },
        ["terms"] = (o, text) => o with { Terms = text.Split(';') },
        ["bound"] = (o, text) => o with { Bounds = [.. text.Split(';').Select(CoefficientBound.Parse)] },
        ["delay"] = (o, text) => o with { Delays = [.. text.Split(';').Select(InputDelay.Parse)] },
        ["sub_steps"] = (o, text) => o with { SubSteps = Node.Number<int>(text) },
        ["solver"] = (o, text) => o with { Solver = Node.Word(text, TrainingOptions.Solvers) },
        ["device"] = (o, text) => o with { Device = text },
        ["time_limit"] = (o, text) => o with { TimeLimit = TrainingOptions.Seconds(Node.Number<double>(text)) },
    };

    public static Settings Default { get; } =
        new(ImmutableSortedDictionary.Create<string, string>(StringComparer.Ordinal), new());

    public static IEnumerable<string> Keys => Setters.Keys;

    /// <summary>The folds of a validation beside the fit on all training data; 0 for none.</summary>
    public int Folds => Written.TryGetValue(FoldsKey, out string? text) ? Node.Number<int>(text) : 0;

    /// <summary>With those entries of a map that are settings.</summary>
    public Settings With(Node map) =>
        map.Entries
            .Where(entry => Setters.ContainsKey(entry.Key.Text))
            .Aggregate(this, (all, entry) => all.With(entry.Key.Text, entry.Value));

    public Settings With(string key, Node value)
    {
        if (!Lists.Contains(key) && value.Yaml is YamlDotNet.RepresentationModel.YamlSequenceNode)
            throw value.Error($"'{key}' takes one value here. To try several, list them under 'grid'.");
        string text = Lists.Contains(key) ? string.Join(';', value.Items.Select(item => item.Text)) : value.Text;
        if (key == "model" && text.Split(':') is [not ("bank" or "wide"), var sizes] && int.TryParse(sizes, out _))
        {
            throw value.Error(
                $"'{text}' lacks its further sizes. Inside [ ] or {{ }}, a comma ends a value, so put the spec in quotes.");
        }

        var options = value.Checked(() => Setters[key](Options, text));

        // One spelling for each value, so that respelling it does not invalidate a trial.
        string written =
            key == "model" ? options.Model.ToString()
            : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) ? Csv.Number(number)
            : text;
        return new(Written.SetItem(key, written), options);
    }
}
