using Naed.Basics;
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
        var export = new CExport(EquationsOf(model), names);
        var (source, header) = (export.Write(), export.Header());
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
        var equations = EquationsOf(model);
        return format switch
        {
            ExportFormat.Csv => CsvExport.Write(equations),
            ExportFormat.Latex => equations.ToLatex(),
            ExportFormat.Python => new PythonExport(equations).Write(),
            ExportFormat.C => new CExport(equations).Write(),
            ExportFormat.Octave => OctaveExport.Write(equations),
            ExportFormat.Safetensors => throw new InputException("The format safetensors is not text. Write it to a file."),
            _ => throw new InputException(
                $"{format} is not a format. Choose from: {string.Join(", ", Enum.GetNames<ExportFormat>())}."),
        };
    }

    private static Equations EquationsOf(FittedModel model) =>
        model.Scorer.HasEquations
            ? new(model)
            : throw new InputException(
                $"The model {model.Spec} is a baseline, and has no equations to export. Use the format safetensors.");
}
