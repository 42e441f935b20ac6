using System.CommandLine;
using System.Text.Json.Nodes;
using Naed.Plots;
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

    private static JsonObject ToJson(TrainedModel fitted, Explanation explanation) =>
        new()
        {
            ["model"] = fitted.Spec,
            [fitted.HasNumbers() ? "targets" : fitted is Detector ? "alarms" : "classes"] = new JsonArray([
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
            $"The data has no one series {Quote(name)}. Give a name that predict prints once, " +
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
        if (one is not null && fitted is not Classifier)
            throw new InputException("--series explains the label of a series, and the model gives none. Leave it out.");
        var data = path is null ? null : fitted.Read(path, reading.Options(parsed));
        terminal.Warn(data is null ? [] : [.. data.ReadingWarnings, .. fitted.Doubts(data)]);
        var page = report is null ? null : fitted.ToReport(data);
        if (report == "-")
        {
            terminal.Out.Write(page!.Page);
            return;
        }

        var explanation = one is not null ? ((Classifier)fitted).Explain(Find(data!, one), data!)
            : data is not null && (fitted.HasEquations || fitted is Detector || parsed.GetValue(json)) ? page?.Explanation
                ?? fitted.Explain(data)
            : null;
        if (parsed.GetValue(json))
            terminal.WriteJson(ToJson(fitted, explanation!));
        else if (one is not null)
            terminal.Out.WriteLine(explanation);
        else
            Print(fitted, data, explanation, parsed.GetValue(whole));
        if (page is null)
            return;
        page.Save(report!);
        terminal.Error.WriteLine($"The report is in {report}.");
    }

    private void Print(TrainedModel fitted, SeriesSet? data, Explanation? explanation, bool all)
    {
        var (text, screen) = (terminal.Out, new Screen(terminal.Out, all));
        text.WriteLine(fitted);
        if (fitted.Validation is { } validation)
            text.WriteLine(validation);
        terminal.Warn(fitted.Validation?.Scores.Warnings ?? []);
        if (data is not null && fitted.CanEvaluate(data))
            text.WriteLine(fitted.Evaluate(data));
        if (fitted is Detector detector)
            screen.Table("What it watches", detector.Channels);
        if (explanation is not null)
            screen.Findings(explanation);
        if (!fitted.HasEquations)
            return;
        if (explanation is null)
            text.WriteLine("With --data, this says which channels, frequencies and times the model goes by.");
        if (screen.Equations(fitted.Equations))
            text.Write($"\n{fitted.DescribeDynamics(data)}");
    }
}
