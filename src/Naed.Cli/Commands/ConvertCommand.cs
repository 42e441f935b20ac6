using System.CommandLine;

namespace Naed.Cli;

internal static class ConvertCommand
{
    public static Command Create(Terminal terminal)
    {
        var file = new Argument<string>("FILE") { Description = "The data file." };
        var output = new Argument<string>("OUT")
        {
            Description = "A .csv, .ts, .arff, .tsv or .txt file, with or without .gz; or - to print long CSV.",
        };
        var command = new Command("convert", "Write a data file in another format.") { file, output };
        var flags = new ReadFlags();
        flags.AddTo(command);
        command.SetAction(parsed =>
        {
            string target = parsed.GetRequiredValue(output);
            if (target != "-")
                Flags.CheckOutput(target, parsed.GetValue(file));
            var set = flags.Read(parsed, parsed.GetRequiredValue(file), terminal);
            terminal.Interrupt.ThrowIfCancellationRequested();
            if (target == "-")
                LongWriter.Write(set, terminal.Out);
            else
                set.Write(target);
        });
        return command;
    }
}
