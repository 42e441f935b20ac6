using System.CommandLine;
using System.Text.Json.Nodes;
using Naed.Analysis;
using Naed.Basics;
using Naed.Data;
using Naed.Plots;
using Naed.Training;
using static Naed.Cli.Flags;

namespace Naed.Cli;

internal sealed class ExplainCommand(Terminal terminal)
{
    private readonly Argument<string> model = new("MODEL") { Description = "A model file." };
    private readonly Option<string?> file = Flag<string?>(
        "--data", "FILE", "Data on which to say what the model goes by and, if labelled, to score it.");
    private readonly Option<string?> series = Flag<string?>(
        "--series", "NAME", "Explain this one prediction, by its name or its row from 0.");
    private readonly Option<string?> output = Flag<string?>(
        "--out", "REPORT.html", "Write the full report as one page; - prints it.");
    private readonly Option<bool> json = Json(), whole = Flags.Equations();
    private readonly ReadFlags reading = new(terminal);

    public static Command Create(Terminal terminal) => new ExplainCommand(terminal).Build();

    private static JsonObject ToJson(FittedModel fitted, Explanation explanation) =>
        new()
        {
            ["model"] = fitted.Spec,
            [fitted.Task.HasNumbers() ? "targets" : "classes"] = new JsonArray([
                .. explanation.Findings.Select(finding => new JsonObject
                {
                    ["label"] = finding.Label,
                    ["channels"] = new JsonArray([
                        .. finding.Channels.Select(own => new JsonObject { ["name"] = own.Name, ["share"] = own.Share }),
                    ]),
                    ["frequency"] = finding.Frequency,
                    ["direction"] = finding.Direction,
                    ["start"] = finding.Start,
                    ["end"] = finding.End,
                    ["text"] = finding.Text,
                }),
            ]),
        };

    private static Series Find(SeriesSet data, string name) =>
        data.Where(one => one.Name == name).ToList() is [var only] ? only
        : int.TryParse(name, out int row) && row >= 0 && row < data.Count ? data[row]
        : throw new InputException(
            $"{data.Source}: has no one series {Wording.Quote(name)}. Give a name that predict prints once, " +
            $"or a row from 0 to {data.Count - 1}.");

    private Command Build()
    {
        var command = new Command("explain", "Say what a model has learned, or write a report.")
        {
            model,
            file,
            series,
            output,
            json,
            whole,
        };
        reading.AddTo(command);
        command.SetAction(Run);
        return command;
    }

    private void Run(ParseResult parsed)
    {
        var (report, path, one) = (parsed.GetValue(output), parsed.GetValue(file), parsed.GetValue(series));
        CheckOutput(report, parsed.GetValue(model), path);
        if (report is not (null or "-"))
            Report.CheckTarget(report);
        if (report == "-" && parsed.GetValue(json))
            throw new InputException("--out - and --json would both print. Leave one out.");
        if (path is null && (one is not null || parsed.GetValue(json)))
            throw new InputException("An explanation is computed on data. Give some with --data.");
        var fitted = LoadModel(parsed.GetRequiredValue(model), path);
        if (one is not null && fitted.Task != TaskKind.Classification)
            throw new InputException($"--series explains a label, and the model gives {fitted.Task.Describe()}. Leave it out.");
        var data = path is null ? null : reading.ReadFor(fitted, reading.Options(parsed), path);
        string Page() =>
            fitted.Task == TaskKind.Classification
                ? new Classifier(fitted).ToReport(data).Page
                : TrainedModel.Of(fitted).ToReport(data).Page;
        if (report == "-")
        {
            terminal.Out.Write(Page());
            return;
        }

        bool explains = data is not null && (fitted.Scorer.Equations is not null || one is not null || parsed.GetValue(json));
        var explainer = explains ? new Explainer(fitted, data!, Environment.ProcessorCount) : null;
        var explanation = one is null ? explainer?.Whole() : explainer!.One(Find(data!, one));
        if (parsed.GetValue(json))
            terminal.WriteJson(ToJson(fitted, explanation!));
        else if (one is not null)
            terminal.Out.WriteLine(explanation);
        else
            Print(fitted, data, explanation, parsed.GetValue(whole));
        if (report is null)
            return;
        AtomicFile.WriteText(report, Page());
        terminal.Error.WriteLine($"The report is in {report}.");
    }

    private void Print(FittedModel fitted, SeriesSet? data, Explanation? explanation, bool all)
    {
        var (text, screen) = (terminal.Out, new Screen(terminal.Out, all));
        var classifier = fitted.Task == TaskKind.Classification ? new Classifier(fitted) : null;
        text.WriteLine(classifier ?? (object)TrainedModel.Of(fitted));
        if (data is not null && Tasks.CanScore(data, fitted.Task))
            text.WriteLine(classifier?.Evaluate(data) ?? (object)Scorecards.Of(fitted, data, Environment.ProcessorCount));
        if (fitted.Scorer.Equations is null)
            return;
        if (explanation is not null)
            screen.Findings(explanation);
        else
            text.WriteLine("With --data, this says which channels, frequencies and times the model goes by.");
        if (!screen.Equations(fitted))
            return;

        var equations = new Equations(fitted);
        text.Write(
            $"\nFixed points\n{Summaries.FixedPointNote(equations)}\n{Summaries.FixedPoints(equations, int.MaxValue).ToText()}");
        if (classifier is null)
            return;
        text.WriteLine($"\nStability\n{classifier.Stability}");
        if (data is not null)
            text.WriteLine(classifier.CheckSolver(data));
        if (data is not null && equations.Blocks.Count > 1 && BlockRanking.IsPossible(fitted, data))
            text.Write($"\n{Summaries.Ranking(classifier.RankBlocks(data)).ToText()}");
    }
}
