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
        else if (format == ExportFormat.Onnx)
            AtomicFile.Write(path, OnnxExport.Of(model).Write);
        else if (format == ExportFormat.Arduino)
            WriteForArduino(model, ArduinoLibrary.DefaultName, path);
        else
            AtomicFile.WriteText(path, Text(model, format));
    }

    /// <summary>Writes a source file and its header, or neither.</summary>
    public static void WriteForDevice(FittedModel model, string name, string path)
    {
        var names = DeviceNames.For(model, name, path);
        var code = CodeOf(model, names);
        var (source, header) = (code.Source(), code.Header());
        AtomicFile.Write(path, stream =>
        {
            stream.Write(System.Text.Encoding.UTF8.GetBytes(source));
            stream.Flush();
            AtomicFile.WriteText(names.HeaderPath, header);
        });
    }

    public static void WriteForArduino(FittedModel model, string name, string path)
    {
        var names = DeviceNames.For(model, name, $"{name.TrimEnd('_')}.c");
        ArduinoLibrary.Write(CodeOf(model, names), names, path);
    }

    public static string Text(FittedModel model, ExportFormat format)
    {
        if (format is ExportFormat.Safetensors or ExportFormat.Onnx or ExportFormat.Arduino)
            throw new InputException($"The format {$"{format}".ToLowerInvariant()} is not text. Write it to a file.");
        if (model.Task == TaskKind.Detection)
        {
            return format == ExportFormat.C ? new DetectorC(model).Source()
                : format == ExportFormat.Python ? new DetectorPython(model).Source()
                : throw new InputException(
                    "A detector has stored states, and no learned equations. Use the format c, arduino, python or safetensors.");
        }

        return format switch
        {
            ExportFormat.Csv => CsvExport.Write(EquationsOf(model)),
            ExportFormat.Latex => EquationsOf(model).ToLatex(),
            ExportFormat.Python => new PythonExport(EquationsOf(model)).Source(),
            ExportFormat.C => new CExport(EquationsOf(model)).Source(),
            ExportFormat.Octave => OctaveExport.Write(EquationsOf(model)),
            _ => throw new InputException(
                $"{format} is not a format. Choose from: {string.Join(", ", Enum.GetNames<ExportFormat>())}."),
        };
    }

    public static Equations EquationsOf(FittedModel model) =>
        model.Learned.HasEquations
            ? new(model)
            : throw new InputException(
                $"The model {model.Spec} is a baseline, and has no equations to export. Use the format safetensors.");

    private static IDeviceCode CodeOf(FittedModel model, DeviceNames names) =>
        model.Task == TaskKind.Detection ? new DetectorC(model, names) : new CExport(EquationsOf(model), names);
}
