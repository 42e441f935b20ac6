using Naed.Cli;

namespace Naed.Tests;

/// <summary>One run of the command-line tool, in this process.</summary>
internal sealed record Tool(int ExitCode, string Out, string Error)
{
    public static Tool Run(params string[] args) => Run(CancellationToken.None, args);

    public static Tool Run(CancellationToken interrupt, params string[] args)
    {
        using StringWriter output = new(), error = new();
        int exitCode = App.Run(args, new Terminal(output, error, Interactive: false, interrupt));
        return new Tool(exitCode, output.ToString(), error.ToString());
    }
}
