using System.CommandLine;
using System.Diagnostics;
using System.Text.Json.Nodes;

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
    public (TrainedModel Model, SeriesSet? Test) Run(
        ParseResult parsed, IEnumerable<string?> inputFiles, Func<(SeriesSet Train, SeriesSet? Test)> load, int? folds)
    {
        if (flags.WantsDetector(parsed))
            throw new InputException("--anomaly learns from your own recordings. Give them to 'naed train'.");
        var (options, path) = Checked(parsed, inputFiles, extends: false);
        var (train, test) = load();
        var opening = Opening(parsed, train, path);
        if (folds is not (null or 0))
            train.Split(folds, options.Seed);

        // The model itself comes first, so that an interruption always leaves one.
        TorchRuntime.Load();
        var clock = Stopwatch.StartNew();
        var model = ProgressDisplay
            .Show(terminal, "training", progress => TrainedModel.Train(train, options, progress, terminal.Interrupt))
            .WithThreads(options.Threads);
        double seconds = clock.Elapsed.TotalSeconds;
        if (path is not (null or "-"))
            model.Save(path);
        if ((folds > 0 || (folds is null && test is null)) && TryToValidate(train, options, folds) is { } validation)
            model = model.WithValidation(validation);
        if (path == "-")
            terminal.Out.Write(AsText(model));
        else if (path is not null && model.Validation is not null)
            model.Save(path);

        var result = new TrainingResult(model, seconds, model.Evaluate(train), test is null ? null : model.Evaluate(test));
        terminal.Warn(result.Warnings());
        if (parsed.GetValue(json))
        {
            terminal.WriteJson(WithData(result.ToJson(), train));
            return (model, test);
        }

        var explanation = model.HasEquations && !terminal.Interrupt.IsCancellationRequested ? model.Explain(train) : null;
        result.Print(opening.Value, explanation, parsed.GetValue(equations));
        return (model, test);
    }

    public bool WantsDetector(ParseResult parsed) => flags.WantsDetector(parsed);

    /// <summary>The same for a detector, which validates as it learns.</summary>
    /// <param name="parsed">The command line.</param>
    /// <param name="inputFiles">What must not be overwritten.</param>
    /// <param name="load">Gives the data.</param>
    /// <param name="old">To which the data is added.</param>
    public void RunDetector(ParseResult parsed, IEnumerable<string?> inputFiles, Func<(SeriesSet Train, SeriesSet? Test)> load,
        Detector? old)
    {
        var (options, path) = Checked(parsed, inputFiles, extends: old is not null);
        var (train, test) = load();
        var opening = Opening(parsed, train, path);
        var clock = Stopwatch.StartNew();
        var model = ProgressDisplay.Show(terminal, "training", progress =>
            old?.Extend(train, options, progress, terminal.Interrupt)
                ?? Detector.Train(train, options, progress, terminal.Interrupt));
        double seconds = clock.Elapsed.TotalSeconds;
        if (path == "-")
            terminal.Out.Write(AsText(model));
        else if (path is not null)
            model.Save(path);
        var result = new DetectorResult(model, seconds, test is null ? null : model.WithThreads(options.Threads).Evaluate(test));
        terminal.Warn(result.Warnings());
        if (parsed.GetValue(json))
            terminal.WriteJson(WithData(result.ToJson(), train));
        else
            result.Print(opening.Value, parsed.GetValue(equations));
    }

    private (TrainingOptions Options, string? Path) Checked(ParseResult parsed, IEnumerable<string?> inputFiles, bool extends)
    {
        var options = flags.Read(parsed, extends);
        string? path = parsed.GetValue(output);
        Flags.CheckOutput(path, inputFiles);
        return path == "-" && parsed.GetValue(json)
            ? throw new InputException("--out - and --json would both print. Leave one out.")
            : (options, path);
    }

    // Where the results go, headed by how the data was read. A person sees that at once; a script gets nothing if it fails.
    private Lazy<TextWriter> Opening(ParseResult parsed, SeriesSet train, string? path)
    {
        TextWriter Headed()
        {
            var screen = path == "-" ? terminal.Error : terminal.Out;
            screen.WriteLine($"data            {train.Summary.Headline}");
            return screen;
        }

        return terminal.Interactive && !parsed.GetValue(json) ? new(Headed()) : new(Headed);
    }

    private static JsonObject WithData(JsonObject result, SeriesSet train)
    {
        result["data"] = train.Summary.Headline;
        return result;
    }

    private static string AsText(TrainedModel model)
    {
        using var bytes = new MemoryStream();
        model.Save(bytes);
        return System.Text.Encoding.UTF8.GetString(bytes.ToArray());
    }

    private Validation? TryToValidate(SeriesSet data, TrainingOptions options, int? folds)
    {
        try
        {
            return terminal.Interrupt.IsCancellationRequested ? null : ProgressDisplay.Show(
                terminal, "validating", progress => TrainedModel.Validate(data, options, folds, progress, terminal.Interrupt));
        }
        catch (Exception error) when (error is InputException or BlowUpException or OperationCanceledException)
        {
            string cause = error is OperationCanceledException ? "Interrupted." : error.Message;
            terminal.Warn($"There is no validation, and the score on the training data says little of new data. {cause}");
            return null;
        }
    }
}
