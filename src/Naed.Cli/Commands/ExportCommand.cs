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
                "The prefix of every symbol. With --format c, it gives code for a device, in single precision, with a header.",
            HelpName = "PREFIX",
        };
        var command =
            new Command(
                "export", "Write a model as a table, LaTeX, ONNX, Python, C, an Arduino library, arrays, or matrices for Octave.")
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
            string? prefix = parsed.GetValue(name);
            if (prefix is not null && kind != ExportFormat.Arduino)
            {
                if (kind != ExportFormat.C)
                    throw new InputException("--name prefixes the symbols of C. Use --format c or arduino, or leave --name out.");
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

            if (prefix is null)
                fitted.Export(kind, target);
            else
                fitted.ExportForArduino(prefix, target);
            terminal.Error.WriteLine($"Wrote {target}.");
        });
        return command;
    }
}
