using System.CommandLine;
using System.CommandLine.Help;

namespace Naed.Cli;

/// <summary>The command tree, and the one place where failures become messages and exit codes.</summary>
internal static class App
{
    public const int Success = 0;
    public const int Failure = 1;
    public const int BadInput = 2;

    public static int Run(string[] args, Terminal terminal)
    {
        // A RootCommand would be named after the assembly.
        var root = new Command("naed", "Classifies time signals with a learned differential equation.")
        {
            new HelpOption(),
            new VersionOption(),
        };
        Command[] commands =
        [
            DemoCommand.Create(terminal),
            TrainCommand.Create(terminal),
            PredictCommand.Create(terminal),
            EvaluateCommand.Create(terminal),
            ExplainCommand.Create(terminal),
            ExportCommand.Create(terminal),
            InspectCommand.Create(terminal),
            ConvertCommand.Create(terminal),
            GenerateCommand.Create(terminal),
            DownloadCommand.Create(terminal),
            RunCommand.Create(terminal),
            DoctorCommand.Create(terminal),
        ];
        foreach (var command in commands)
            root.Subcommands.Add(command);

        // A path or label may begin with @, so response files are off.
        var parsed = root.Parse(args.Length == 0 ? ["--help"] : args, new() { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0)
        {
            string name = parsed.CommandResult.Command == root ? "naed" : $"naed {parsed.CommandResult.Command.Name}";
            string cause = string.Join(' ', parsed.Errors[0].Message.Split('\n', StringSplitOptions.TrimEntries)).TrimEnd('.');
            terminal.Error.WriteLine($"error: {cause}. See '{name} --help'.");
            return BadInput;
        }

        try
        {
            return parsed.Invoke(new() { Output = terminal.Out, Error = terminal.Error, EnableDefaultExceptionHandler = false });
        }
        catch (OperationCanceledException)
        {
            terminal.Error.WriteLine("error: Interrupted.");
            return Failure;
        }
        catch (Exception error)
        {
            terminal.Error.WriteLine($"error: {error.Message}");
            return error is InputException ? BadInput : Failure;
        }
    }
}
