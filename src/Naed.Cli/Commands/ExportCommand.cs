using System.CommandLine;

namespace Naed.Cli;

internal static class ExportCommand
{
    public static Command Create(Terminal terminal)
    {
        var model = new Argument<string>("MODEL") { Description = "A model file." };
        var format = new Option<string>("--format") { Description = "What to write.", Required = true }
            .AcceptOnlyFromAmong([.. Enum.GetNames<ExportFormat>().Select(name => name.ToLowerInvariant())]);
        var output = new Option<string>("--out") { Description = "The file to write.", HelpName = "FILE", Required = true };
        var command = new Command("export", "Write a model as a table, as LaTeX, as a Python or C program, or as arrays.")
        {
            model,
            format,
            output,
        };
        command.SetAction(parsed =>
        {
            string source = parsed.GetRequiredValue(model), target = parsed.GetRequiredValue(output);
            Flags.CheckOutput(target, source);
            Classifier.Load(source).Export(Enum.Parse<ExportFormat>(parsed.GetRequiredValue(format), ignoreCase: true), target);
            terminal.Error.WriteLine($"Wrote {target}.");
        });
        return command;
    }
}
