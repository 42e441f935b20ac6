using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Naed.Experiments;

namespace Naed.Tests;

/// <summary>Runs the manual's sh and csharp blocks, in a folder that holds the files that they name.</summary>
public class ExampleTests
{
    private static readonly string[] Pages =
    [
        .. Directory.GetFiles(Archive.Repository, "*.md"),
        .. Directory.GetFiles(Path.Combine(Archive.Repository, "docs"), "*.md"),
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
        var links = Pages.SelectMany(page =>
            Regex
                .Matches(File.ReadAllText(page), @"\]\(([^)#:]+)[)#]")
                .Select(m => Path.Combine(Path.GetDirectoryName(page), m.Groups[1].Value)));
        Assert.NotEmpty(links);
        Assert.All(links, link => Assert.True(Path.Exists(link), link));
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
        Toy.Waves(24, 12).Write(folder["train.csv"]);
        Toy.Waves(10, 12, seed: 1).Write(folder["test.csv"]);
        foreach (var (i, wave) in Toy.Waves(12, 150, channels: 2).Index())
        {
            string text = "ax,ay\n" +
                $"{string.Concat(wave.Values.ToArray().Chunk(2).Select(row => $"{Csv.Number(row[0])},{Csv.Number(row[1])}\n"))}";
            folder.Write($"recordings/{(i % 2 == 0 ? "walk" : "run")}/person{(i / 2 % 3) + 1}_{(i / 6) + 1}.csv", text);
            folder.Write("today.csv", text);
        }

        Recordings.Duffing(300).Write(folder["circuit.csv"]);
        Machines.Normal("pump", 1000, 0).Write(folder["healthy.csv"]);
        var faulty = Machines.Faulty(AlarmKind.Stuck, 0, 1);
        string[] labels = [.. Enumerable.Range(0, faulty.Length).Select(t => t is >= 1200 and < 1350 ? "stuck" : "ok")];
        new SeriesSet([faulty.WithLabels(labels)]).Write(folder["faulty.csv"]);
        Recordings.Regimes(400).Write(folder["activity.csv"]);
        Classifier.Train(Toy.Waves(24, 12), Toy.Quick("bank")).Save(folder["model.json"]);
        return folder;
    }
}
