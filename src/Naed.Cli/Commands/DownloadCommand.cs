using System.CommandLine;
using Spectre.Console;

namespace Naed.Cli;

internal static class DownloadCommand
{
    public static Command Create(Terminal terminal)
    {
        var name = new Argument<string>("NAME") { Description = "A data set of the UCR or UEA archive, such as GunPoint." };
        var folder = new Option<string>("--data")
        {
            Description = "The cache. Default: NAED_DATA, or else naed/data in your local application data.",
            HelpName = "DIR",
        };
        var address = new Option<string>("--url")
        {
            Description = "A server that has NAME.zip. Default: NAED_ARCHIVE_URL, or else the set's files on Zenodo.",
            HelpName = "ADDRESS",
        };
        var record = Flags.Flag<long?>(
            "--record", "NUMBER", "The set's record on Zenodo. Default: the latest that has its files.");
        var command = new Command("download", "Fetch an archive data set into the cache, and print its folder.")
        {
            name,
            folder,
            address,
            record,
        };
        command.SetAction(parsed =>
        {
            var cache = new ArchiveCache();
            cache = cache with
            {
                Folder = parsed.GetValue(folder) ?? cache.Folder,
                Address = parsed.GetValue(address) ?? cache.Address,
                Record = parsed.GetValue(record),
            };
            string set = parsed.GetRequiredValue(name);
            terminal.Out.WriteLine(
                terminal.Interactive ? FetchWithBar(cache, set, terminal) : FetchWithLines(cache, set, terminal));
        });
        return command;
    }

    private static string FetchWithBar(ArchiveCache cache, string name, Terminal terminal) => AnsiConsole
        .Create(new() { Out = new AnsiConsoleOutput(terminal.Error) })
        .Progress()
        .AutoClear(true)
        .Columns(new ProgressBarColumn(), new DownloadedColumn(), new TransferSpeedColumn())
        .Start(display =>
        {
            var bar = display.AddTask("download");
            return Fetch(cache, name, terminal, (done, total) =>
            {
                bar.IsIndeterminate = total is null;
                bar.MaxValue = total ?? done + 1;
                bar.Value = done;
            });
        });

    /// <summary>For a log: a line at each quarter.</summary>
    private static string FetchWithLines(ArchiveCache cache, string name, Terminal terminal)
    {
        long shown = -1;
        return Fetch(cache, name, terminal, (done, total) =>
        {
            long quarter = total > 0 ? 4 * done / total.Value : 0;
            if (quarter != shown)
            {
                terminal.Error.WriteLine(
                    total > 0 ? $"{name}: {25 * quarter}% of {total:N0} bytes" : $"{name}: downloading");
            }

            shown = quarter;
        });
    }

    private static string Fetch(ArchiveCache cache, string name, Terminal terminal, Action<long, long?> progress) =>
        (cache with { Progress = progress, Retrying = terminal.Warn })
            .FetchAsync(name, terminal.Interrupt).GetAwaiter().GetResult();
}
