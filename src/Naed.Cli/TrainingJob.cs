using System.CommandLine;
using System.Diagnostics;
using System.Text.Json.Nodes;

namespace Naed.Cli;

/// <summary>What train and demo share: fit, save, score and print.</summary>
internal sealed class TrainingJob(Terminal terminal, string defaultModel)
{
    private const int BlocksShown = 2;

    private readonly TrainingFlags flags = new(defaultModel);
    private readonly Option<string?> output = new("--out")
    {
        Description = "Save the model to this JSON file.",
        HelpName = "MODEL",
    };
    private readonly Option<bool> json = new("--json") { Description = "Print one JSON object." };

    public void AddTo(Command command)
    {
        command.Options.Add(output);
        command.Options.Add(json);
        flags.AddTo(command);
    }

    /// <summary>Checks everything that could go wrong before it trains, so that no work is lost.</summary>
    public (Classifier Classifier, SeriesSet? Test) Run(
        ParseResult parsed,
        IEnumerable<string> inputFiles,
        Func<(SeriesSet Train, SeriesSet? Test)> load)
    {
        var options = flags.Read(parsed);
        string? path = parsed.GetValue(output);
        Flags.CheckOutput(path, inputFiles);
        var (train, test) = load();
        if (test is not null)
        {
            Classifier.RequireLabels(test);
            test = DataMatch.Aligned(test, train.ChannelNames);
        }

        TorchRuntime.Load();
        var clock = Stopwatch.StartNew();
        var classifier = ProgressDisplay.Show(terminal, progress =>
            Classifier.Train(train, options, progress, terminal.Interrupt));
        double seconds = clock.Elapsed.TotalSeconds;
        if (path is not null)
            classifier.Save(path);

        Evaluation? onTrain = classifier.Evaluate(train, options.Threads),
            onTest = test is null ? null : classifier.Evaluate(test, options.Threads);
        foreach (string warning in Warnings(classifier.Training).Concat(onTrain.Warnings).Concat(onTest?.Warnings ?? []))
            terminal.Warn(warning);
        if (parsed.GetValue(json))
            PrintJson(classifier, onTrain, onTest, seconds);
        else
            PrintText(classifier, onTrain, onTest, seconds);
        return (classifier, test);
    }

    private static IEnumerable<string> Warnings(TrainingSummary training)
    {
        if (training.Outcome == TrainingOutcome.Cancelled)
            yield return "Training was interrupted; this is the best model so far.";
        if (training.Outcome == TrainingOutcome.OutOfTime)
            yield return "The time limit shortened training.";
        if (training.Outcome == TrainingOutcome.BlewUp)
            yield return "The solution kept blowing up; this is the best model from before that. Try a lower --learning-rate.";
        else if (training.DroppedStarts + training.UndoneSteps > 0)
            yield return $"The solution blew up at times. Starts dropped: {training.DroppedStarts}; steps undone: {training.UndoneSteps}.";
    }

    private void PrintJson(Classifier classifier, Evaluation onTrain, Evaluation? onTest, double seconds) =>
        terminal.WriteJson(
            new JsonObject
            {
                ["model"] = classifier.Spec,
                ["train_accuracy"] = onTrain.Accuracy,
                ["test_accuracy"] = onTest?.Accuracy,
                ["parameters"] = classifier.Parameters,
                ["fit_seconds"] = Math.Round(seconds, 3),
                ["outcome"] = classifier.Training.Outcome.ToString(),
                ["learning_rate"] = classifier.Training.LearningRate,
                ["sparsity"] = classifier.Training.Sparsity,
                ["nonzero_beta"] = (classifier.Model as Bank)?.NonzeroBeta,
                ["pruning"] = new JsonArray([
                    .. classifier.Training.Pruning.Select(step => new JsonObject
                    {
                        ["parameters"] = step.Parameters,
                        ["blocks"] = step.Blocks,
                        ["validation_accuracy"] = step.ValidationAccuracy,
                        ["chosen"] = step.Chosen,
                    }),
                ]),
            });

    private void PrintText(Classifier classifier, Evaluation onTrain, Evaluation? onTest, double seconds)
    {
        if (classifier.HasEquations)
            terminal.Out.WriteLine(EquationText.Write(classifier.Equations, BlocksShown));
        if (classifier.Training.Pruning is { Count: > 0 } steps)
        {
            var rows = steps.Select(s =>
                new[] { $"{s.Parameters}", $"{s.Blocks:F0}", $"{s.ValidationAccuracy:F4}", s.Chosen ? "chosen" : "" });
            terminal.Out.WriteLine(new Grid(["parameters", "blocks", "validation accuracy", ""], rows).ToText());
        }

        terminal.Out.WriteLine(
            $"model           {classifier.Spec}, {classifier.Parameters} parameters, fitted in {seconds:F1} s");
        if (classifier is { Training.Sparsity: > 0 and var threshold, Model: Bank bank })
            terminal.Out.WriteLine($"sparsity        {threshold}, which leaves {bank.NonzeroBeta} entries of beta");
        terminal.Out.WriteLine($"train accuracy  {onTrain.Accuracy:F4}");
        if (onTest is not null)
            terminal.Out.WriteLine($"test accuracy   {onTest.Accuracy:F4}");
    }
}
