using System.Text.Json;
using System.Text.Json.Serialization;
using Naed.Data;
using Naed.Dynamics;

namespace Naed.Storage;

/// <summary>The model file as JSON; see docs/model-file.md. A change here is a change of the format.</summary>
internal sealed record ModelDocument
{
    public required string Format { get; init; }

    public required int Version { get; init; }

    public required string Model { get; init; }

    /// <summary>The classes, or the names of the targets.</summary>
    public required string[] Labels { get; init; }

    /// <summary>Absent for a class for each series.</summary>
    public TaskDocument? Task { get; init; }

    public required Preprocessing Preprocessing { get; init; }

    /// <summary>Absent from format 1, and where there is nothing to remember.</summary>
    public ReadingRecipe? Reading { get; init; }

    /// <summary>Of a NAED model; of a simulation only in format 2.</summary>
    public EquationsDocument? Equations { get; init; }

    public SystemDocument? System { get; init; }

    public DetectorDocument? Detector { get; init; }

    /// <summary>Of a baseline.</summary>
    public NamedArray[]? Arrays { get; init; }

    public required TrainingSummary Training { get; init; }

    /// <summary>A <see cref="Data.Fingerprint"/>. Like the validation, it is absent from formats 1 and 2.</summary>
    public uint[]? TrainedOn { get; init; }

    public ValidationDocument? Validation { get; init; }
}

internal sealed record TaskDocument
{
    public required string Kind { get; init; }

    /// <summary>These three are of numbers.</summary>
    public Scaling[]? Scalings { get; init; }

    public double[]? Means { get; init; }

    public int? WarmUp { get; init; }
}

internal sealed record EquationsDocument
{
    public required int States { get; init; }

    /// <summary>Whether some terms are a user's own, so that their names do not define them.</summary>
    public required bool CustomTerms { get; init; }

    public required string[] Terms { get; init; }

    public required string[] Inputs { get; init; }

    public required string[] Averages { get; init; }

    public required BlockDocument[] Blocks { get; init; }

    public FilterDocument[]? WideBlocks { get; init; }

    public required float[] Bias { get; init; }

    /// <summary>These three are of a model of each sample.</summary>
    public float[]? Fades { get; init; }

    public float[][]? Direct { get; init; }

    public float[]? Rest { get; init; }
}

internal sealed record FilterDocument
{
    public required int Number { get; init; }

    public required float Window { get; init; }

    public required int Stride { get; init; }

    public required float[] Mix { get; init; }

    public required float[][] Projections { get; init; }

    public required float[][] Levels { get; init; }

    public float[][]? Shapelets { get; init; }

    public bool? Normalises { get; init; }

    public float? Fade { get; init; }

    public required float[][] Readout { get; init; }
}

internal sealed record BlockDocument
{
    public required int Number { get; init; }

    public required float Rate { get; init; }

    public required float[][] Beta { get; init; }

    public required float[][] Forcing { get; init; }

    public required float[][] Readout { get; init; }
}

[JsonSourceGenerationOptions(
    WriteIndented = true,
    NewLine = "\n",
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    UseStringEnumConverter = true,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true,
    AllowDuplicateProperties = false,
    UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow)]
[JsonSerializable(typeof(ModelDocument))]
internal sealed partial class ModelJson : JsonSerializerContext
{
    /// <summary>For metadata that can only be text.</summary>
    public static string List(IEnumerable<string> names) => JsonSerializer.Serialize([.. names], Default.StringArray);
}
