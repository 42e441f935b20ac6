using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Naed.Experiments;

namespace Naed.Tests;

/// <summary>Runs the manual's sh and csharp blocks, in a copy of the example data.</summary>
public class ExampleTests
{
    private static readonly string[] Pages =
    [
        .. Directory.GetFiles(Archive.Repository, "*.md"),
        .. Directory.GetFiles(Path.Combine(Archive.Repository, "docs"), "*.md"),
        Path.Combine(Archive.Repository, "examples", "data", "README.md"),
    ];

    [Fact(Explicit = true)]
    public void The_csharp_examples_compile_and_run()
    {
        // Each example stands alone in a block of its own, below the using directives of all.
        using var folder = Furnished();
        string[] examples = [.. Blocks("csharp")];
        string usings = string.Join(
            '\n',
            examples.SelectMany(code => Regex.Matches(code, @"(?m)^using [\w. ]+;$")).Select(m => m.Value));
        string[] cells =
        [
            NotebookTests.SetUp,
            $"using System.IO;\n{usings}",
            .. examples.Select(code => $"{{\n{Regex.Replace(code, @"(?m)^using [\w. ]+;$", "")}\n}}"),
        ];
        var notebook = new JsonObject
        {
            ["cells"] = new JsonArray([
                .. cells.Select(code => new JsonObject { ["cell_type"] = "code", ["source"] = new JsonArray(code) }),
            ]),
        };
        Assert.Contains("dh1/dt = ", NotebookTests.Execute(folder, notebook.ToJsonString()).ToJsonString());
    }

    [Fact(Explicit = true)]
    public void The_shell_examples_run()
    {
        Array.ForEach(["python3", "cc"], program => Shell.Need(program));
        using var folder = Furnished();
        string script = $"set -euo pipefail\nnaed() {{ {string.Join(' ', Shell.Naed.Select(Escape.Shell))} \"$@\"; }}\n" +
            $"{string.Concat(Blocks("sh"))}";
        Assert.Contains(
            "test accuracy",
            Shell.Run([Shell.Need("bash"), folder.Write("examples.sh", script)], folder: folder.Root).Output);
    }

    [Fact]
    public void The_configs_are_valid() =>
        Assert.Contains(Blocks("yaml").Select(Experiment.Parse).ToList(), e => e.Config.Data.Count > 1);

    [Fact]
    public void Every_link_leads_somewhere()
    {
        var links =
            from page in Pages
            from link in Regex.Matches(File.ReadAllText(page), @"\]\(([^)#:]*)(?:#([^)]+))?\)")
            let file = link.Groups[1].Length == 0 ? page : Path.Combine(Path.GetDirectoryName(page), link.Groups[1].Value)
            select (File: file, Anchor: link.Groups[2].Value);
        static IEnumerable<string> Anchors(string page) => File.ReadLines(page).Where(line => line.StartsWith('#'))
            .Select(line => Regex.Replace(line.ToLowerInvariant(), @"[^\w -]", "").Trim().Replace(' ', '-'));
        Assert.Contains(links, link => link.Anchor.Length > 0);
        Assert.All(links, link => Assert.True(Path.Exists(link.File), link.File));
        Assert.All(links.Where(link => link.Anchor.Length > 0), link => Assert.Contains(link.Anchor, Anchors(link.File)));
    }

    [Fact]
    public void Every_option_of_every_command_is_in_the_manual()
    {
        string manual = string.Concat(Pages.Select(File.ReadAllText));
        var commands = Regex
            .Matches(Tool.Run("--help").Output.Split("Commands:")[1], @"(?m)^  (\w+)")
            .Select(m => m.Groups[1].Value);
        var options = commands
            .SelectMany(command => Regex.Matches(Tool.Run(command, "--help").Output, "--[a-z-]+"))
            .Select(m => m.Value)
            .Distinct()
            .ToList();
        Assert.Contains("--slurm", options);
        Assert.All(options, option => Assert.Contains(option, manual));
    }

    private static IEnumerable<string> Blocks(string language) =>
        Pages
            .Order(StringComparer.Ordinal)
            .SelectMany(page => Regex.Matches(File.ReadAllText(page), $"(?s)```{language}\r?\n(.*?)```"))
            .Select(m => m.Groups[1].Value);

    private static TempFolder Furnished()
    {
        var folder = new TempFolder();
        string examples = Path.Combine(Archive.Repository, "examples", "data");
        foreach (string file in Directory.GetFiles(examples, "*.csv", SearchOption.AllDirectories))
            folder.Write(Path.GetRelativePath(examples, file), File.ReadAllText(file));
        Classifier.Train(SeriesSet.Read(folder["train.csv"])).Save(folder["model.json"]);
        return folder;
    }
}
