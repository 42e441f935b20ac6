using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Naed.Analysis;
using Naed.Dynamics;
using Naed.Storage;
using Naed.Training;

namespace Naed.Export;

/// <summary>The length of a JSON header, the header, then the arrays as little-endian float32.</summary>
internal static class SafetensorsExport
{
    public static void Write(FittedModel model, Stream stream)
    {
        // The format allows only text as metadata, so lists and the preprocessing are JSON within JSON.
        var metadata = new JsonObject
        {
            ["model"] = model.Spec,
            ["labels"] = ModelJson.List(model.Objective.ScoreNames),
            ["inputs"] = ModelJson.List(model.Preprocessing.InputNames()),
            ["preprocessing"] = JsonSerializer.Serialize(model.Preprocessing, ModelJson.Default.Preprocessing),
        };
        if (TaskStorage.ToDocument(model.Objective) is { } task)
            metadata["task"] = JsonSerializer.Serialize(task, ModelJson.Default.TaskDocument);
        if (model.Learned.Equations is { Blocks.Count: > 0 } bank)
        {
            metadata["terms"] = ModelJson.List(bank.Form.TermNames);
            metadata["features"] = ModelJson.List(bank.Form.Outputs.Names);
        }

        if (model.Learned is OutputModel own && new SystemEquations(own, model.Objective.ScoreNames) is var system)
        {
            metadata["terms"] = ModelJson.List(own.Dictionary.Select(system.ColumnFormula));
            metadata["features"] = ModelJson.List(own.System.Units.Names[..system.States]);
        }

        var header = new JsonObject { ["__metadata__"] = metadata };
        var arrays = model.Learned.Arrays;
        long offset = 0;
        foreach (var (name, shape, values) in arrays)
        {
            header[name] = new JsonObject
            {
                ["dtype"] = "F32",
                ["shape"] = new JsonArray([.. shape.Select(size => (JsonNode)size)]),
                ["data_offsets"] = new JsonArray(offset, offset += (long)sizeof(float) * values.Length),
            };
        }

        // The header is ASCII. Padding it keeps the arrays aligned.
        string text = header.ToJsonString();
        byte[] padded = Encoding.UTF8.GetBytes(text.PadRight((text.Length + 7) / 8 * 8));
        using var writer = new BinaryWriter(stream, Encoding.UTF8, leaveOpen: true);
        writer.Write((ulong)padded.Length);
        writer.Write(padded);
        foreach (var array in arrays)
            writer.Write(MemoryMarshal.AsBytes(array.Values.AsSpan()));
    }
}
