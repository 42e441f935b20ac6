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
        var root = new Command("naed", "Learns labels, numbers and equations from time signals.")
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
            terminal.Error.WriteLine($"error: {UsageError(parsed)}. See '{name} --help'.");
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
        catch (OutOfMemoryException)
        {
            terminal.Error.WriteLine("error: The memory ran out. Give fewer or shorter series, a smaller model, or more memory.");
            return Failure;
        }
        catch (Exception error)
        {
            terminal.Error.WriteLine($"error: {Spelling.AsFlags(error.Message)}");
            return error is InputException ? BadInput : Failure;
        }
    }

    private static string UsageError(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        var missing = command.Arguments.Where(argument => parsed.GetResult(argument) is not { Tokens.Count: > 0 }).ToList();
        if (missing.Count > 0)
        {
            // A lone data file takes the place of the model.
            string? given = parsed.GetResult(command.Arguments[0])?.Tokens is [var token] ? token.Value : null;
            bool lacksModel = command.Arguments[0].Name == "MODEL" && Path.Exists(given) && !Flags.IsModel(given);
            string names = lacksModel ? "MODEL" : string.Join(" and ", missing.Select(argument => argument.Name));
            return $"{names} {(missing.Count > 1 ? "are" : "is")} missing. " +
                $"Write naed {command.Name} {string.Join(' ', command.Arguments.Select(argument => argument.Name))}";
        }

        if (parsed.UnmatchedTokens is [var extra, ..] && Path.Exists(extra) && command.Arguments.Count > 0)
        {
            return $"{Flags.Quote(extra)} is one file too many. For many files, give their folder, or put their " +
                "pattern in quotes" +
                (command.Name == "train" ? "; test data goes after --test" : "");
        }

        return string.Join(' ', parsed.Errors[0].Message.Split('\n', StringSplitOptions.TrimEntries)).TrimEnd('.');
    }
}
