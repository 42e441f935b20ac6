using System.CommandLine;
using static Naed.Cli.Flags;

namespace Naed.Cli;

internal sealed class TrainCommand(Terminal terminal)
{
    private readonly Argument<string> train =
        DataArgument("TRAIN", "Training data, with labels or targets, or of normal running");
    private readonly Option<string?> test = Flag<string?>("--test", "TEST", "Labelled data that is only scored.");
    private readonly Option<string?> testLabels = Flag<string?>("--test-labels", "FILE", "As --labels, for the test data.");
    private readonly Option<string[]> testGroups = Flag<string[]>(
        "--test-groups",
        "LIST",
        "The groups that are only scored, between commas.");
    private readonly Option<int?> folds = Flag<int?>(
        "--folds",
        "K",
        "Cross-validate; 1 holds out a fifth, and 0 nothing. By default there is a validation unless there is test data.");
    private readonly Option<string?> extend = Flag<string?>(
        "--extend", "MODEL", "Add the data to this detector as further normal running. Its old data is not needed.");
    private readonly TrainingJob job = new(terminal, defaultModel: "auto");
    private readonly ReadFlags reading = new(terminal);

    public static Command Create(Terminal terminal) => new TrainCommand(terminal).Build();

    private Command Build()
    {
        var command = new Command("train", "Train a model, and print its scores and what it has learned.")
        {
            train,
            test,
            testLabels,
            testGroups,
            folds,
            extend,
        };
        job.AddTo(command);
        reading.AddTo(command);
        command.SetAction(parsed =>
        {
            string?[] inputs =
            [
                parsed.GetValue(train),
                parsed.GetValue(test),
                parsed.GetValue(testLabels),
                reading.Options(parsed).LabelFile,
            ];
            if (job.WantsDetector(parsed) || parsed.GetValue(extend) is not null)
                RunDetector(parsed, inputs);
            else
                job.Run(parsed, inputs, () => Load(parsed, reading.Options(parsed)), parsed.GetValue(folds));
            return terminal.Interrupt.IsCancellationRequested ? App.Failure : App.Success;
        });
        return command;
    }

    private void RunDetector(ParseResult parsed, string?[] inputs)
    {
        var options = reading.Options(parsed);
        if (parsed.GetValue(folds) is not (null or 0))
            throw new InputException("A detector always holds out each quarter of its data in turn. Leave out --folds.");
        if (options.Window is not null)
            throw new InputException("A detector keeps recordings whole, and has windows of its own. Leave out --window.");
        var old = parsed.GetValue(extend) is { } path ? Detector.Load(path) : null;

        // Targets are left for the detector to refuse, with its own advice.
        job.RunDetector(
            parsed, inputs, () => Load(parsed, options with { EachSample = options.TargetColumns.Count == 0 }, true, old), old);
    }

    private (SeriesSet Train, SeriesSet? Test) Load(ParseResult parsed, ReadOptions options, bool forDetector = false,
        Detector? old = null)
    {
        var (path, testPath, groups) = (parsed.GetRequiredValue(train), parsed.GetValue(test), Items(parsed, testGroups));
        if (testPath is not null && groups.Length > 0)
            throw new InputException("--test-groups does not go with --test. Leave one out.");
        if (testPath is null && parsed.GetValue(testLabels) is not null)
            throw new InputException("--test-labels needs --test. Name the test data too.");
        if (testPath == "-" && path == "-")
            throw new InputException("Standard input can be read only once. Give the training or the test data as a file.");
        var data = old?.Read(path, options) ?? SeriesSet.Read(path, options);
        terminal.Warn(data.Warnings);
        if (testPath is null)
            return groups.Length > 0 ? data.SplitByGroups(groups) : (data, null);
        var ofTest = options with { LabelFile = parsed.GetValue(testLabels) };
        var held = forDetector
            ? old?.Read(testPath, ofTest) ?? SeriesSet.Read(testPath, ofTest)
            : data.ReadTest(testPath, options, parsed.GetValue(testLabels));
        terminal.Warn(held.ReadingWarnings);
        return (data, held);
    }
}
