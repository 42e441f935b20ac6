using System.Text.Json.Nodes;

namespace Naed.Tests;

public class NotebookTests
{
    private static readonly string Folder = Path.Combine(Archive.Repository, "notebooks");

    public static TheoryData<string> Notebooks => [.. Directory.GetFiles(Folder, "*.ipynb").Select(Path.GetFileName)];

    /// <summary>The set-up cell that all notebooks share.</summary>
    internal static string SetUp =>
        string.Concat(
            JsonNode
                .Parse(File.ReadAllText(Path.Combine(Folder, "1-first-steps.ipynb")))["cells"][1]["source"]
                .AsArray()
                .GetValues<string>());

    /// <summary>Runs every cell in a real kernel, with this build standing in for the published libraries.</summary>
    internal static JsonNode Execute(TempFolder folder, string notebook)
    {
        Assert.SkipWhen(
            OperatingSystem.IsWindows(),
            "The libraries are linked into place, which Windows does not allow every user.");
        var output = new DirectoryInfo(AppContext.BaseDirectory);
        Directory.CreateSymbolicLink(folder["lib"], output.FullName);
        string runner = Path.Combine(
            output.Parent.Parent.FullName,
            "Naed.Notebooks",
            output.Name.Split('_')[0],
            "Naed.Notebooks.dll");
        _ = Shell.Run(["dotnet", runner, folder.Write("run.ipynb", notebook)]).Output;
        return JsonNode.Parse(File.ReadAllText(folder["run.ipynb"]));
    }

    // They take as long as a third of all other tests, so .ci/run asks for them in a step of their own.
    [Theory(Explicit = true)]
    [MemberData(nameof(Notebooks))]
    public void Every_cell_runs_and_shows_what_the_committed_notebook_shows(string name)
    {
        static IEnumerable<string> Kinds(JsonNode notebook) =>
            from cell in notebook["cells"].AsArray()
            from output in cell["outputs"]?.AsArray() ?? []
            select ((string)output["data"]?["text/html"])?[..3] ?? "text";
        using var folder = new TempFolder();
        string committed = File.ReadAllText(Path.Combine(Folder, name));
        var executed = Execute(folder, committed);
        Assert.NotEmpty(Kinds(executed));
        Assert.Equal(Kinds(JsonNode.Parse(committed)), Kinds(executed));

        // The kernel's own display of an object that it does not know
        Assert.DoesNotContain("dni-", executed.ToJsonString());
    }
}
