using System.CommandLine;

namespace Naed.Cli;

/// <summary>The commands that work on data files alone.</summary>
internal static class DataCommands
{
    public static IEnumerable<Command> Create(Terminal terminal) => terminal is null ? [] : [];
}
