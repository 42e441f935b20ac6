using System.CommandLine;

namespace Naed.Cli;

internal static class DemoCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("demo", "Learn a forced oscillator from generated data, and print its equations.");
        var job = new TrainingJob(terminal, defaultModel: "poly:2,1");
        job.AddTo(command);
        command.SetAction(parsed => job.Run(parsed, [], () =>
        {
            terminal.Error.WriteLine("8,000 signals x(t), each labelled by the sign of u(10), where u'' + 0.2 u' + u = x. The model sees x and the label.");
            return SyntheticData.Generate("oscillator");
        }));
        return command;
    }
}
