using System.CommandLine;
using Naed.Plots;

namespace Naed.Cli;

internal static class DemoCommand
{
    public static Command Create(Terminal terminal)
    {
        var report = new Option<string>("--report")
        {
            Description = "The report to write.",
            HelpName = "FILE",
            DefaultValueFactory = _ => "naed-demo.html",
        };
        var command = new Command(
            "demo",
            "Learn a forced oscillator from generated data, print its equations, and write a report.")
        {
            report,
        };
        var job = new TrainingJob(terminal, defaultModel: "poly:2,1");
        job.AddTo(command);
        command.SetAction(parsed =>
        {
            string path = parsed.GetRequiredValue(report);
            Report.CheckTarget(path);
            var (model, test) = job.Run(parsed, [], () =>
            {
                terminal.Error.WriteLine(
                    "8,000 signals x(t), each labelled by the sign of u(10), where u'' + 0.2 u' + u = x. " +
                    "The model sees x and the label.");
                return SyntheticData.Generate("oscillator");
            }, folds: 0);
            var classifier = (Classifier)model;
            terminal.Out.Flush();
            terminal.Interrupt.ThrowIfCancellationRequested();
            if (classifier.HasEquations
                && classifier.Equations.FixedPoints(classifier.Equations.Blocks[0]) is [var rest]
                && classifier.Equations.Blocks.Count == 1)
            {
                terminal.Error.WriteLine(
                    $"It has learned a {rest}; the oscillator's are -0.1 ± 0.995i.");
            }

            classifier.SaveReport(path, test);
            terminal.Error.WriteLine($"The report is in {path}.");
        });
        return command;
    }
}
