using Spectre.Console;

namespace Naed.Cli;

/// <summary>Training progress on standard error: a bar for a person, a line now and then for a log.</summary>
internal static class ProgressDisplay
{
    private static readonly TimeSpan LogInterval = TimeSpan.FromSeconds(5);

    public static T Show<T>(Terminal terminal, string activity, Func<IProgress<TrainingProgress>, T> work)
    {
        if (!terminal.Interactive)
        {
            var clock = System.Diagnostics.Stopwatch.StartNew();
            return work(new Listener(progress =>
            {
                if (clock.Elapsed < LogInterval)
                    return;
                terminal.Error.WriteLine($"{activity}: {progress.Fraction * 100:F0}%, {Describe(progress)}");
                clock.Restart();
            }));
        }

        return AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(terminal.Error) })
            .Progress()
            .AutoClear(true)
            .Columns(new ProgressBarColumn(), new PercentageColumn(), new TaskDescriptionColumn())
            .Start(context =>
            {
                var bar = context.AddTask("starting", maxValue: 1);
                return work(
                    new Listener(progress => bar.Description($"{activity}: {Describe(progress)}").Value(progress.Fraction)));
            });
    }

    private static string Describe(TrainingProgress progress) =>
        $"{(progress.Loss == 0 ? "" : $"loss {progress.Loss:F4}, ")}{Math.Ceiling(progress.Remaining.TotalSeconds):F0} s left";

    // Unlike Progress<T>, it reports at once and in order.
    private sealed class Listener(Action<TrainingProgress> report) : IProgress<TrainingProgress>
    {
        public void Report(TrainingProgress value) => report(value);
    }
}
