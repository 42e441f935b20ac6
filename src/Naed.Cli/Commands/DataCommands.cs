using System.CommandLine;

namespace Naed.Cli;

/// <summary>The commands that work on data files alone.</summary>
internal static class DataCommands
{
    public static IEnumerable<Command> Create(Terminal terminal) =>
        [InspectCommand.Create(terminal), ConvertCommand.Create(terminal), DownloadCommand.Create(terminal)];
}
