using System.CommandLine;
using System.Diagnostics;
using Naed.Data;
using Naed.Storage;
using Naed.Training;

namespace Naed.Cli;

/// <summary>What train and demo share: fit, save, validate, score and print.</summary>
internal sealed class TrainingJob(Terminal terminal, string defaultModel)
{
    private readonly TrainingFlags flags = new(defaultModel);
    private readonly Option<string?> output = Flags.Flag<string?>(
        "--out",
        "MODEL",
        "Save the model to this JSON file; - prints it.");
    private readonly Option<bool> json = Flags.Json();

    public void AddTo(Command command)
    {
        command.Options.Add(output);
        command.Options.Add(json);
        flags.AddTo(command);
    }

    /// <summary>Checks everything that could go wrong before it trains, so that no work is lost.</summary>
    /// <param name="parsed">The command line.</param>
    /// <param name="inputFiles">What must not be overwritten.</param>
    /// <param name="load">Gives the data.</param>
    /// <param name="folds">As --folds.</param>
    public (Classifier Classifier, SeriesSet? Test) Run(
        ParseResult parsed, IEnumerable<string?> inputFiles, Func<(SeriesSet Train, SeriesSet? Test)> load, int? folds)
    {
        var options = flags.Read(parsed);
        string? path = parsed.GetValue(output);
        Flags.CheckOutput(path, inputFiles);
        if (path == "-" && parsed.GetValue(json))
            throw new InputException("--out - and --json would both print. Leave one out.");
        var (train, test) = load();
        ClassObjective.For(train);
        if (test is not null)
        {
            ClassObjective.RequireLabels(test);
            test = DataMatch.Aligned(test, train.ChannelNames);
        }

        if (folds > 0)
            CrossValidation.Split(train, folds.Value, options.Seed);

        // The model itself comes first, so that an interruption always leaves one.
        TorchRuntime.Load();
        var clock = Stopwatch.StartNew();
        var classifier = ProgressDisplay.Show(terminal, "training", progress =>
            Classifier.Train(train, options, progress, terminal.Interrupt));
        double seconds = clock.Elapsed.TotalSeconds;
        if (path == "-")
            terminal.Out.Write(ModelFile.ToJson(classifier.Fitted));
        else if (path is not null)
            classifier.Save(path);

        var result = new TrainingResult(
            classifier,
            seconds,
            new(classifier.Labels, train, classifier.WithThreads(options.Threads).Predict(train), []))
        {
            OnTest = test is null ? null : classifier.WithThreads(options.Threads).Evaluate(test),
            Validation = folds == 0 || (folds is null && test is not null) ? null : Validate(train, options, folds),
        };
        terminal.Warn(result.Warnings());
        if (parsed.GetValue(json))
            terminal.WriteJson(result.ToJson());
        else
            result.Print(path == "-" ? terminal.Error : terminal.Out);
        return (classifier, test);
    }

    private Validation? Validate(SeriesSet train, TrainingOptions options, int? folds)
    {
        try
        {
            return terminal.Interrupt.IsCancellationRequested
                ? null
                : ProgressDisplay.Show(terminal, "validating", progress =>
                    Classifier.Validate(train, options, folds, progress, terminal.Interrupt));
        }
        catch (Exception error) when (error is InputException or BlowUpException or OperationCanceledException)
        {
            string cause = error is OperationCanceledException ? "Interrupted." : error.Message;
            terminal.Warn($"There is no validation, and training accuracy says little of new data. {cause}");
            return null;
        }
    }
}
