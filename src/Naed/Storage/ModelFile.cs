using System.Diagnostics.CodeAnalysis;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using System.Text.RegularExpressions;
using Naed.Basics;
using Naed.Data;
using Naed.Dynamics;
using Naed.Training;

namespace Naed.Storage;

/// <summary>Saves and loads models. Every earlier version of the format must keep loading.</summary>
internal static partial class ModelFile
{
    public const int Version = 3;

    private const string Format = "naed-model";
    private const long MaxBytes = 1L << 30;

    // Labels in any script stay readable. The file is never embedded in a page.
    private static readonly JsonSerializerOptions Readable = new(ModelJson.Default.Options)
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public static string ToJson(FittedModel model)
    {
        var bank = model.Learned.Equations;
        var document = new ModelDocument
        {
            Format = Format,
            Version = Version,
            Model = model.Spec,
            Labels = [.. model.Objective.ScoreNames],
            Task = TaskStorage.ToDocument(model.Objective),
            Preprocessing = model.Preprocessing,
            Reading = model.Reading with { Task = null } == new ReadingRecipe() ? null : model.Reading,
            Equations = bank is null ? null : BankStorage.ToDocument(bank, model.Preprocessing),
            System = model.Learned is OutputModel system ? SystemStorage.ToDocument(system) : null,
            Detector = model.Learned is NormalRunning running ? DetectorStorage.ToDocument(running) : null,
            Arrays = model.Learned.HasEquations || model.Learned is NormalRunning ? null : [.. model.Learned.Arrays],
            Training = model.Summary,
            TrainedOn = model.TrainedOn?.Hashes,
            Validation = model.Validation is { } validation ? ValidationStorage.ToDocument(validation) : null,
        };
        string json = JsonSerializer.Serialize(
            document,
            (JsonTypeInfo<ModelDocument>)Readable.GetTypeInfo(typeof(ModelDocument)));

        // One row of a matrix on each line.
        json = NumberList()
            .Replace(json, list => $"[{string.Join(", ", list.Groups[1].Value.Split(',', StringSplitOptions.TrimEntries))}]");
        return json + "\n";
    }

    public static FittedModel Load(string path, TermDictionary? dictionary) =>
        Load(Given.NotNull(path), () => ReadText(path), dictionary);

    public static FittedModel Load(Stream stream, TermDictionary? dictionary) =>
        Load(Given.NotNull(stream) is FileStream file ? file.Name : "The stream", () => ReadText(stream), dictionary);

    private static FittedModel Load(string source, Func<string> readText, TermDictionary? dictionary)
    {
        try
        {
            using var json = JsonDocument.Parse(readText());
            CheckVersion(json.RootElement);
            var document = json.Deserialize(ModelJson.Default.ModelDocument)!;
            var objective = TaskStorage.ToObjective(document.Task, document.Labels);
            Check(document, objective.Task);
            var (preprocessing, scores, task) = (document.Preprocessing, document.Labels.Length, objective.Task);
            ILearned model = document.Detector is { } detector ? DetectorStorage.FromDocument(detector, preprocessing)
                : document.System is { } system ? SystemStorage.FromDocument(system, preprocessing, objective)
                : document.Equations is { } equations
                ? TaskStorage.ToScorer(
                    BankStorage.FromDocument(equations, preprocessing, scores, dictionary),
                    equations.Rest,
                    preprocessing,
                    objective)
                : BaselineStorage.FromArrays(
                    document.Model, document.Arrays!, preprocessing.InputScalings.Count, scores, task.IsEachSample());
            var reading = (document.Reading ?? new()) with { Task = task == TaskKind.Classification ? null : task };
            var trainedOn = document.TrainedOn is { } hashes ? new Fingerprint([.. hashes.Order()]) : null;
            return new(document.Model, objective, preprocessing, model, document.Training, reading)
            {
                TrainedOn = trainedOn,
                Validation = document.Validation is { } own ? ValidationStorage.FromDocument(own, objective, trainedOn) : null,
            };
        }
        catch (InputException error)
        {
            throw new InputException($"{source}: {error.Message}", error);
        }
        catch (Exception error)
            when (error is JsonException or InvalidDataException or InvalidOperationException or ArgumentNullException)
        {
            string cause = error is JsonException { Path: null, LineNumber: { } line }
                ? $"line {line + 1} is not valid JSON"
                : error.Message.TrimEnd('.');
            throw new InputException(
                $"{source}: is damaged or is not a model file ({cause}). Give a file that TrainedModel.Save wrote.",
                error);
        }
    }

    internal static void Require([DoesNotReturnIf(false)] bool holds, string otherwise)
    {
        if (!holds)
            throw new InvalidDataException(otherwise);
    }

    internal static bool IsScaling(Scaling? scaling) =>
        scaling is not null && double.IsFinite(scaling.Centre) && IsPositive(scaling.Scale);

    private static string ReadText(string path)
    {
        if (!File.Exists(path))
            throw new InputException("There is no such file. Give a model file that TrainedModel.Save wrote.");
        Require(new FileInfo(path).Length <= MaxBytes, "it is larger than 1 GB");
        try
        {
            return File.ReadAllText(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"It cannot be read ({error.Message}). Check its permissions.", error);
        }
    }

    private static string ReadText(Stream stream)
    {
        using var reader = new StreamReader(FileBytes.AsStream(FileBytes.Drain(stream, new(MaxBytes), new("It"))));
        return reader.ReadToEnd();
    }

    // Comes before all else: a newer file may have fields that this version would call damage.
    private static void CheckVersion(JsonElement root)
    {
        Require(
            root.ValueKind == JsonValueKind.Object
                && root.TryGetProperty("format", out var format)
                && format.ToString() == Format,
            $"its format is not '{Format}'");
        int version = 0;
        Require(
            root.TryGetProperty("version", out var field)
                && field.ValueKind == JsonValueKind.Number
                && field.TryGetInt32(out version)
                && version >= 1,
            "it has no format version");
        if (version > Version)
        {
            throw new InputException(
                $"It has format version {version}, but this Naed reads up to version {Version}. Upgrade Naed.");
        }
    }

    private static void Check(ModelDocument document, TaskKind task)
    {
        Require(
            document.Preprocessing.Causal == task.IsEachSample()
                && document.Preprocessing is not { Causal: true, PerSeries: true },
            "its preprocessing is not that of its task");
        object?[] parts = [document.Equations, document.System, document.Detector, document.Arrays];
        Require(parts.Count(part => part is not null) == 1, "it must have either equations, a system, a detector or arrays");
        Require(document.Detector is not null == (task == TaskKind.Detection), "what it has learned is not of its task");
        var p = document.Preprocessing;
        Require(p.Channels.Count > 0 && p.Channels.All(name => name is not null), "a channel has no name");
        Require(p is { SubSteps: >= 1 and <= 1024, Derivatives: >= 0 and <= 4 }, "the sub-steps or derivatives are out of range");
        Require(
            new[] { p.TimeScale, p.Step, p.MaxStep, p.LongestInterval ?? 1 }.All(IsPositive),
            "a time scale or step is not a positive number");
        Require(
            p.ChannelScalings.Count == p.Channels.Count && p.InputScalings.Count == p.InputNames().Count(),
            "a scaling is missing");
        Require(
            p.ChannelScalings.Concat(p.InputScalings).All(IsScaling),
            "a scaling is not a finite centre and a positive scale");
        Require(
            p.Range is not { } r || new[] { r.Lowest, r.Highest, r.LeastSpan }.All(own => own.Length == p.Channels.Count),
            "the range is not that of the channels");
        if (document.Reading is { } reading)
        {
            Require(
                new[] { reading.Channels, reading.SeriesColumns, reading.TargetColumns, reading.Layout }
                    .All(names => names?.Contains(null) != true),
                "a column has no name");
            Require(IsPositive(reading.SecondsPerUnit ?? 1), "the unit of time is not a positive number");
            reading.Complete(new() { Rate = reading.Rate, Resample = reading.Resample, Axes = reading.Axes }, p.Channels)
                .Validate();
        }

        Require(
            document.Training.Pruning.All(step => double.IsFinite(step.Blocks + step.ValidationAccuracy)),
            "a pruning step is missing");
        Require(
            double.IsFinite(
                document.Training.Loss
                    + document.Training.LearningRate
                    + document.Training.Sparsity
                    + (document.Training.Accuracy ?? 0)
                    + (document.Training.Calibration ?? 0)
            ) && document.Training.Curve.All(float.IsFinite),
            "a training loss is not finite");
    }

    internal static bool IsPositive(double value) => double.IsFinite(value) && value > 0;

    // A line break cannot stand inside a JSON string, so this never matches a user's text.
    [GeneratedRegex(@"\[\n([-+0-9.eE,\s]+)\]")]
    private static partial Regex NumberList();
}
