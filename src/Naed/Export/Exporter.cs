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

    /// <summary>Any format but safetensors.</summary>
    public static string Text(FittedModel model, ExportFormat format)
    {
        if (model.Scorer.Equations is null)
        {
            throw new InputException(
                $"The model {model.Spec} is a baseline, and has no equations to export. Use the format safetensors.");
        }

        var equations = new Equations(model);
        return format switch
        {
            ExportFormat.Csv => CsvExport.Write(equations),
            ExportFormat.Latex => equations.ToLatex(),
            ExportFormat.Python => new PythonExport(equations).Write(),
            ExportFormat.C => new CExport(equations).Write(),
            _ => throw new InputException(
                $"{format} is not a format. Choose from: {string.Join(", ", Enum.GetNames<ExportFormat>())}."),
        };
    }
}
