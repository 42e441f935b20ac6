using System.Text.Encodings.Web;
using System.Text.Json.Nodes;
using Microsoft.DotNet.Interactive;
using Microsoft.DotNet.Interactive.Commands;
using Microsoft.DotNet.Interactive.CSharp;
using Microsoft.DotNet.Interactive.Events;
using Microsoft.DotNet.Interactive.Formatting;

// Runs every cell of a notebook in its own folder, and writes the outputs into it.
if (args is not [var file])
{
    Console.Error.WriteLine("Name one .ipynb file.");
    return 2;
}

string path = Path.GetFullPath(file);
Directory.SetCurrentDirectory(Path.GetDirectoryName(path));
Formatter.DefaultMimeType = HtmlFormatter.MimeType;
using var kernel = new CompositeKernel { new CSharpKernel().UseKernelHelpers() };
var notebook = JsonNode.Parse(File.ReadAllText(path));
foreach (var (index, cell) in notebook["cells"].AsArray().Where(cell => (string)cell["cell_type"] == "code").Index())
{
    var result = await kernel.SendAsync(new SubmitCode(string.Concat(cell["source"].AsArray().GetValues<string>()), "csharp"));
    if (result.Events.OfType<CommandFailed>().FirstOrDefault() is { } failure)
    {
        Console.Error.WriteLine($"{file}, code cell {index + 1}: {failure.Message}");
        return 1;
    }

    cell["execution_count"] = index + 1;
    cell["outputs"] = new JsonArray([.. Outputs(result.Events.OfType<DisplayEvent>())]);
}

File.WriteAllText(
    path,
    notebook.ToJsonString(
        new()
        {
            WriteIndented = true,
            IndentSize = 1,
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        }) + "\n");
return 0;

// Console output arrives in pieces, and is joined.
static IEnumerable<JsonNode> Outputs(IEnumerable<DisplayEvent> events)
{
    JsonObject stream = null;
    foreach (var (shown, value) in events.Select(shown => (shown, shown.FormattedValues.First())))
    {
        if (shown is not (StandardOutputValueProduced or StandardErrorValueProduced))
        {
            stream = null;
            yield return new JsonObject
            {
                ["output_type"] = "display_data",
                ["metadata"] = new JsonObject(),
                ["data"] = new JsonObject { [value.MimeType] = value.Value },
            };
        }
        else if (stream is null)
        {
            yield return stream = new() { ["output_type"] = "stream", ["name"] = "stdout", ["text"] = value.Value };
        }
        else
        {
            stream["text"] = (string)stream["text"] + value.Value;
        }
    }
}
