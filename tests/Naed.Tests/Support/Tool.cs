using System.Text.Json.Nodes;
using Naed.Cli;

namespace Naed.Tests;

/// <summary>One run of the command-line tool, in this process; or of another program.</summary>
internal sealed record Tool(int ExitCode, string Out, string Error)
{
    /// <summary>The output of a run that must have succeeded.</summary>
    public string Output
    {
        get
        {
            Assert.True(ExitCode == 0, Error + Out);
            return Out;
        }
    }

    public JsonNode Json => JsonNode.Parse(Output);

    public static Tool Run(params string[] args) => Run(CancellationToken.None, args);

    public static Tool Run(CancellationToken interrupt, params string[] args) => Run([], args, interrupt);

    public static Tool Piped(byte[] input, params string[] args) => Run(input, args, CancellationToken.None);

    public void Refused(string cause)
    {
        Assert.Equal((2, ""), (ExitCode, Out));
        Assert.Contains(cause, Assert.Single(Error.TrimEnd().Split('\n')));
    }

    private static Tool Run(byte[] input, string[] args, CancellationToken interrupt)
    {
        using StringWriter output = new(), error = new();
        int exitCode = App.Run(args, new Terminal(output, error, Interactive: false, interrupt) { In = new MemoryStream(input) });
        return new Tool(exitCode, output.ToString(), error.ToString());
    }
}
