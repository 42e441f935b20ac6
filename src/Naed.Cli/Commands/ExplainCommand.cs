using System.CommandLine;
using Naed.Analysis;
using Naed.Basics;
using Naed.Data;
using Naed.Plots;
using Naed.Training;
using static Naed.Cli.Flags;

namespace Naed.Cli;

internal static class ExplainCommand
{
    public static Command Create(Terminal terminal)
    {
        var model = new Argument<string>("MODEL") { Description = "A model file." };
        var file = Flag<string?>(
            "--data",
            "FILE",
            "Data to check the solver on, to draw and, if labelled, to score and rank the blocks by.");
        var output = Flag<string?>("--out", "REPORT.html", "Write the full report as one page; - prints it.");
        var command = new Command("explain", "Print a model's equations, fixed points and stability, or write a report.")
        {
            model,
            file,
            output,
        };
        var reading = new ReadFlags(terminal);
        reading.AddTo(command);
        command.SetAction(parsed =>
        {
            string? report = parsed.GetValue(output);
            CheckOutput(report, parsed.GetValue(model), parsed.GetValue(file));
            if (report is not (null or "-"))
                Report.CheckTarget(report);
            var fitted = LoadModel(parsed.GetRequiredValue(model), parsed.GetValue(file));
            var data = parsed.GetValue(file) is { } path ? reading.ReadFor(fitted, reading.Options(parsed), path) : null;
            var classifier = fitted.Task == TaskKind.Classification ? new Classifier(fitted) : null;
            string Page() => classifier is null ? TaskReport.Page(TrainedModel.Of(fitted), data) : Report.Page(classifier, data);
            if (report == "-")
            {
                terminal.Out.Write(Page());
                return;
            }

            if (classifier is null)
                Print(TrainedModel.Of(fitted), data, terminal.Out);
            else
                Print(classifier, data, terminal.Out);
            if (report is null)
                return;
            AtomicFile.WriteText(report, Page());
            terminal.Error.WriteLine($"The report is in {report}.");
        });
        return command;
    }

    private static void Print(Equations equations, TextWriter output)
    {
        int shown = equations.IsTooLargeToPrint ? 3 : int.MaxValue;
        output.WriteLine($"\n{EquationText.Write(equations, shown)}");
        output.WriteLine($"Fixed points\n{Summaries.FixedPointNote(equations)}\n{Summaries.FixedPoints(equations, shown).ToText()}");
    }

    private static void Print(TrainedModel model, SeriesSet? data, TextWriter output)
    {
        output.WriteLine(model);
        if (model.HasEquations)
            Print(model.Equations, output);
        if (data?.Task == model.Fitted.Task && Scorecards.Of(model.Fitted, data, Environment.ProcessorCount) is var card)
            output.Write($"{card}\n\n{card.Table.ToText()}");
    }

    private static void Print(Classifier classifier, SeriesSet? data, TextWriter output)
    {
        output.WriteLine(classifier);
        if (!classifier.HasEquations)
            return;
        var equations = classifier.Equations;
        Print(equations, output);
        output.WriteLine($"Stability\n{classifier.Stability}");
        if (data is null)
            return;
        output.WriteLine(classifier.CheckSolver(data));
        if (equations.Blocks.Count > 1 && BlockRanking.IsPossible(classifier.Fitted, data))
            output.Write($"\n{Summaries.Ranking(classifier.RankBlocks(data)).ToText()}");
    }
}
