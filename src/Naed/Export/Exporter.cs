using Naed.Basics;
using Naed.Data;
using Naed.Training;

namespace Naed.Export;

internal static class Exporter
{
    public static void Write(FittedModel model, ExportFormat format, string path)
    {
        if (format == ExportFormat.Safetensors)
            AtomicFile.Write(path, stream => SafetensorsExport.Write(model, stream));
        else
            AtomicFile.WriteText(path, Text(model, format));
    }

    /// <summary>Writes a source file and its header, or neither.</summary>
    public static void WriteForDevice(FittedModel model, string name, string path)
    {
        var names = DeviceNames.For(model, name, path);
        var (source, header) = model.Task == TaskKind.Detection
            ? new DetectorC(model, names) is var detector ? (detector.Source(), detector.Header()) : default
            : new CExport(EquationsOf(model), names) is var export ? (export.Write(), export.Header()) : default;
        AtomicFile.Write(path, stream =>
        {
            stream.Write(System.Text.Encoding.UTF8.GetBytes(source));
            stream.Flush();
            AtomicFile.WriteText(names.HeaderPath, header);
        });
    }

    /// <summary>Any format but safetensors.</summary>
    public static string Text(FittedModel model, ExportFormat format)
    {
        if (model.Task == TaskKind.Detection && format != ExportFormat.Safetensors)
        {
            return format == ExportFormat.C ? new DetectorC(model).Source()
                : format == ExportFormat.Python ? new DetectorPython(model).Source()
                : throw new InputException(
                    "A detector has stored states, and no learned equations. Use the format c, python or safetensors.");
        }

        return format switch
        {
            ExportFormat.Csv => CsvExport.Write(EquationsOf(model)),
            ExportFormat.Latex => EquationsOf(model).ToLatex(),
            ExportFormat.Python => new PythonExport(EquationsOf(model)).Write(),
            ExportFormat.C => new CExport(EquationsOf(model)).Write(),
            ExportFormat.Octave => OctaveExport.Write(EquationsOf(model)),
            ExportFormat.Safetensors => throw new InputException("The format safetensors is not text. Write it to a file."),
            _ => throw new InputException(
                $"{format} is not a format. Choose from: {string.Join(", ", Enum.GetNames<ExportFormat>())}."),
        };
    }

    private static Equations EquationsOf(FittedModel model) =>
        model.Learned.HasEquations
            ? new(model)
            : throw new InputException(
                $"The model {model.Spec} is a baseline, and has no equations to export. Use the format safetensors.");
}
