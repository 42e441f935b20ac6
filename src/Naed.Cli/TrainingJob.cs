using System.CommandLine;
using System.Diagnostics;
using Naed.Analysis;
using Naed.Basics;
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
    private readonly Option<bool> json = Flags.Json(), equations = Flags.Equations();

    public void AddTo(Command command)
    {
        command.Options.Add(output);
        command.Options.Add(json);
        command.Options.Add(equations);
        flags.AddTo(command);
    }

    /// <summary>Checks everything that could go wrong before it trains, so that no work is lost.</summary>
    /// <param name="parsed">The command line.</param>
    /// <param name="inputFiles">What must not be overwritten.</param>
    /// <param name="load">Gives the data.</param>
    /// <param name="folds">As --folds.</param>
    public (FittedModel Model, SeriesSet? Test) Run(
        ParseResult parsed, IEnumerable<string?> inputFiles, Func<(SeriesSet Train, SeriesSet? Test)> load, int? folds)
    {
        var options = flags.Read(parsed);
        string? path = parsed.GetValue(output);
        Flags.CheckOutput(path, inputFiles);
        if (path == "-" && parsed.GetValue(json))
            throw new InputException("--out - and --json would both print. Leave one out.");
        var (train, test) = load();
        bool classifies = train.Task == TaskKind.Classification;
        Tasks.Require(train, train.Task);
        if (test is not null)
        {
            Tasks.Require(test, train.Task);
            test = DataMatch.Aligned(test, train.ChannelNames);
        }

        if (folds > 0)
            Scorecards.Split(train, folds, options.Seed);

        // The model itself comes first, so that an interruption always leaves one.
        TorchRuntime.Load();
        var clock = Stopwatch.StartNew();
        var model = ProgressDisplay.Show(terminal, "training", progress => classifies
            ? Classifier.Train(train, options, progress, terminal.Interrupt).Fitted
            : Scorecards.Fit(train, train.Task, options, progress, terminal.Interrupt));
        double seconds = clock.Elapsed.TotalSeconds;
        if (path == "-")
            terminal.Out.Write(ModelFile.ToJson(model));
        else if (path is not null)
            AtomicFile.WriteText(path, ModelFile.ToJson(model));

        T? Validate<T>(Func<IProgress<TrainingProgress>, T> work)
            where T : class => folds == 0 || (folds is null && test is not null) ? null : TryToValidate(work);
        TrainingResult result =
            classifies && new Classifier(model, options.Threads) is var classifier
                ? new ClassifierResult(model, seconds, new(classifier.Labels, train, classifier.Predict(train), []))
                {
                    OnTest = test is null ? null : classifier.Evaluate(test),
                    Validation = Validate(progress => Classifier.Validate(train, options, folds, progress, terminal.Interrupt)),
                }
                : new ScorecardResult(model, seconds, Scorecards.Of(model, train, options.Threads))
                {
                    OnTest = test is null ? null : Scorecards.Of(model, test, options.Threads),
                    Validation = Validate(progress =>
                        Scorecards.Validate(train, train.Task, options, folds, progress, terminal.Interrupt)),
                };
        terminal.Warn(result.Warnings().Distinct());
        if (parsed.GetValue(json))
        {
            terminal.WriteJson(result.ToJson());
            return (model, test);
        }

        bool explains = model.Scorer.Equations is not null && !terminal.Interrupt.IsCancellationRequested;
        var explanation = explains ? new Explainer(model, train, options.Threads).Whole() : null;
        result.Print(path == "-" ? terminal.Error : terminal.Out, explanation, parsed.GetValue(equations));
        return (model, test);
    }

    private T? TryToValidate<T>(Func<IProgress<TrainingProgress>, T> work)
        where T : class
    {
        try
        {
            return terminal.Interrupt.IsCancellationRequested ? null : ProgressDisplay.Show(terminal, "validating", work);
        }
        catch (Exception error) when (error is InputException or BlowUpException or OperationCanceledException)
        {
            string cause = error is OperationCanceledException ? "Interrupted." : error.Message;
            terminal.Warn($"There is no validation, and the score on the training data says little of new data. {cause}");
            return null;
        }
    }
}
