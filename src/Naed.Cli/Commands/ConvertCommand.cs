using System.CommandLine;

namespace Naed.Cli;

internal static class ConvertCommand
{
    public static Command Create(Terminal terminal)
    {
        var file = Flags.DataArgument("FILE", "The data");
        var output = new Argument<string>("OUT")
        {
            Description = "A .csv, .ts, .arff, .tsv or .txt file, with or without .gz; or - to print long CSV.",
        };
        var files = new DataOutput(terminal);
        var command = new Command("convert", "Write a data file in another format.") { file, output, files.NoTimes };
        var flags = new ReadFlags(terminal);
        flags.AddTo(command);
        command.SetAction(parsed =>
        {
            string target = parsed.GetRequiredValue(output);
            string source = parsed.GetRequiredValue(file);
            if (source != "-" && !Path.Exists(source) && !source.AsSpan().ContainsAny("*?{") && Path.Exists(target))
            {
                throw new InputException(
                    $"{source} does not exist but {target} does, so the two may be swapped. Give the data first.");
            }

            Flags.CheckOutput(target, source);
            var set = files.AsAsked(parsed, flags.Read(parsed, source));
            terminal.Interrupt.ThrowIfCancellationRequested();

            // Exported programs read what is printed, and take exactly series, label, time and the channels.
            if (target == "-")
                set.WriteRows(terminal.Out);
            else
                files.Write(set, target);
            if (set.Any(series => series.Group is not null) && !target.Contains(".csv", StringComparison.OrdinalIgnoreCase))
                terminal.Warn("The groups are not written. A .csv file would hold them.");
        });
        return command;
    }
}
