using System.Text.Json.Nodes;
using static Naed.Cli.ScoreJson;

namespace Naed.Cli;

/// <summary>What train has to tell of a detector.</summary>
internal sealed record DetectorResult(Detector Model, double Seconds, AlarmEvaluation? OnTest)
{
    public IEnumerable<string> Warnings() => (Model.Validation?.Scores.Warnings ?? []).Union(OnTest?.Warnings ?? []);

    public JsonObject ToJson() => Object(
    [
        ("model", Model.Spec),
        ("false_alarms", Model.FalseAlarms),
        ("threshold", Model.Threshold),
        ("centred_threshold", Model.CentredThreshold),
        ("validation_false_alarms", Number(Model.Validation?.Value)),
        .. OfSplit(Model.Validation),
        .. (OnTest?.Figures ?? []).Select(figure => ($"test_{figure.Name}", Number(figure.Value))),
        ("parameters", Model.Parameters),
        ("fit_seconds", Math.Round(Seconds, 3)),
        ("outcome", Model.Training.Outcome.ToString()),
    ]);

    public void Print(TextWriter output, bool whole)
    {
        output.WriteLine($"model           {Model.Spec}, {Model.Parameters} parameters, fitted in {Seconds:F1} s");
        output.WriteLine($"threshold       {Model.Threshold:G4}, for false alarms on {Model.FalseAlarms} of normal samples");
        if (Model.Validation is { } validation)
            output.WriteLine($"validation      {validation.Summary}\nsplit           {validation.Split}");
        if (OnTest is not null)
            output.WriteLine($"test            {OnTest}");
        new Screen(output, whole).Table("What it watches", Model.Channels);
    }
}
