using System.CommandLine;

namespace Naed.Cli;

internal static class ExportCommand
{
    public static Command Create(Terminal terminal)
    {
        var model = new Argument<string>("MODEL") { Description = "A model file." };
        var format = new Option<string>("--format") { Description = "What to write.", Required = true }.AcceptOnlyFromAmong([
            .. Enum.GetNames<ExportFormat>().Select(name => name.ToLowerInvariant()),
        ]);
        var output = new Option<string>("--out")
        {
            Description = "The file to write; - prints it.",
            HelpName = "FILE",
            Required = true,
        };
        var name = new Option<string>("--name")
        {
            Description =
                "With --format c: code for a device, in single precision, with a header and this prefix on every symbol.",
            HelpName = "PREFIX",
        };
        var command =
            new Command(
                "export", "Write a model as a table, as LaTeX, as a Python or C program, as arrays, or as matrices for Octave.")
        {
            model,
            format,
            output,
            name,
        };
        command.SetAction(parsed =>
        {
            string source = parsed.GetRequiredValue(model), target = parsed.GetRequiredValue(output);
            Flags.CheckOutput(target, source);
            var (fitted, kind) = (
                Flags.LoadModel(source),
                Enum.Parse<ExportFormat>(parsed.GetRequiredValue(format), ignoreCase: true));
            if (parsed.GetValue(name) is { } prefix)
            {
                if (kind != ExportFormat.C)
                    throw new InputException("--name prefixes the symbols of C. Use --format c, or leave --name out.");
                string header = Path.ChangeExtension(target, ".h");
                Flags.CheckOutput(header, source);
                fitted.ExportForDevice(prefix, target);
                terminal.Error.WriteLine($"Wrote {target} and {header}.");
                return;
            }

            if (target == "-")
            {
                terminal.Out.Write(fitted.ExportAsText(kind));
                return;
            }

            fitted.Export(kind, target);
            terminal.Error.WriteLine($"Wrote {target}.");
        });
        return command;
    }
}
