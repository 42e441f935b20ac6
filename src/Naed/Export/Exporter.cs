namespace Naed;

internal static class Exporter
{
    public static void Write(Classifier classifier, ExportFormat format, string path)
    {
        if (format == ExportFormat.Safetensors)
            AtomicFile.Write(path, stream => SafetensorsExport.Write(classifier, stream));
        else
            AtomicFile.WriteText(path, Text(classifier, format));
    }

    /// <summary>Any format but safetensors.</summary>
    public static string Text(Classifier classifier, ExportFormat format)
    {
        if (!classifier.HasEquations)
        {
            throw new InputException(
                $"The model {classifier.Spec} is a baseline, and has no equations to export. Use the format safetensors.");
        }

        var equations = classifier.Equations;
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
