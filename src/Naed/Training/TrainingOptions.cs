using Naed.Basics;
using Naed.Modules;
using Naed.Training;

namespace Naed;

/// <summary>What to train and how. A setting left null is chosen for the model, from the training data alone.</summary>
public sealed record TrainingOptions
{
    private readonly ModelSpec? model;

    /// <summary>
    /// The model, such as <c>"fourier:2,1"</c>. If none is set it is the bank, and a <see cref="Simulator"/> chooses one.
    /// </summary>
    public ModelSpec Model { get => model ?? ModelSpec.Bank; init => model = Given.NotNull(value); }

    /// <summary>
    /// For a <see cref="Simulator"/>: the first targets of a recording, which may tell its initial state and are not scored.
    /// </summary>
    public int WarmUp { get; init; }

    /// <summary>Learns normal running, for a <see cref="Detector"/>. The data needs no labels.</summary>
    public bool Anomaly { get; init; }

    /// <summary>For a <see cref="Detector"/>: the share of normal samples that raise an alarm; 0.01 by default.</summary>
    public double? FalseAlarms { get; init; }

    /// <summary>For a <see cref="Detector"/> on labelled data: the label of the samples to learn from.</summary>
    public string? Normal { get; init; }

    /// <summary>The same seed gives the same model on the same machine, whatever the number of threads.</summary>
    public int Seed { get; init; }

    /// <summary>Optimiser steps of the start that is kept.</summary>
    public int? Steps { get; init; }

    /// <summary>Random starts. They train briefly, and the best quarter go on, until one is left.</summary>
    public int? Starts { get; init; }

    /// <summary>Series in each step.</summary>
    public int? BatchSize { get; init; }

    /// <summary>Adam's first rate; it falls to zero along a cosine. A baseline otherwise chooses it by validation.</summary>
    public double? LearningRate { get; init; }

    /// <summary>Trains on with entries of beta below a threshold set to zero after each step.</summary>
    public Sparsity Sparsity { get; init; }

    /// <summary>How many time derivatives of each channel force the equation too.</summary>
    public int? Derivatives { get; init; }

    /// <summary>
    /// Whether the bank trains on slightly warped, cropped, rescaled and noisy series. Turn it off if exact timing decides the
    /// class.
    /// </summary>
    public bool Augment { get; init; } = true;

    /// <summary>Trains on the values that <see cref="SeriesSet.Warnings"/> calls wild, which otherwise count as gaps.</summary>
    /// <remarks>A <see cref="Detector"/> then also learns the stretches that are unlike all the rest.</remarks>
    public bool KeepWildValues { get; init; }

    /// <summary>Coefficients that keep a given value.</summary>
    public IReadOnlyList<HeldCoefficient> Held { get; init => field = Given.Copy(value); } = [];

    /// <summary>
    /// For a <see cref="Simulator"/>: further terms of the states and inputs, such as <c>sin(h1)</c> or <c>h1*u</c>. An item may
    /// have several, between commas.
    /// </summary>
    public IReadOnlyList<string> Terms
    {
        get; init =>
        field = [.. Given.Copy(value).SelectMany(list => list.Split(',', StringSplitOptions.TrimEntries))];
    } = [];

    /// <summary>For a <see cref="Simulator"/>: coefficients that keep to a range.</summary>
    public IReadOnlyList<CoefficientBound> Bounds { get; init => field = Given.Copy(value); } = [];

    /// <summary>For a <see cref="Simulator"/>: known dead times. Those of other inputs are looked for.</summary>
    public IReadOnlyList<InputDelay> Delays { get; init => field = Given.Copy(value); } = [];

    /// <summary>Drops blocks and terms after training, and retrains.</summary>
    public PruningOptions? Pruning { get; init; }

    /// <summary>RK4 steps for each sample interval.</summary>
    public int SubSteps { get; init; } = 1;

    /// <summary>The solver used in training.</summary>
    public Solver Solver { get; init; }

    /// <summary>Where to train: <c>cpu</c>, <c>cuda</c> or <c>cuda:N</c>. Prediction runs on the CPU.</summary>
    public string Device { get; init => field = Given.NotNull(value); } = "cpu";

    /// <summary>
    /// Shortens training to about this time. If it does, the outcome says so, and the seed no longer fixes the model.
    /// </summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>The most threads to use.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>The solvers by their names on the command line.</summary>
    internal static IReadOnlyDictionary<string, Solver> Solvers { get; } =
        Enum.GetValues<Solver>().ToDictionary(solver => solver.ToString().ToLowerInvariant());

    internal bool ModelIsOpen => model is null or { Kind: ModelKind.Auto };

    internal bool DescribesSystem => Terms.Count + Bounds.Count + Delays.Count > 0;

    internal WideDesign WideDesign { get; init; } = new();

    internal BankDesign Design { get; init; } = new();

    private string? UnusedByDetector =>
        !ModelIsOpen ? "choice of model"
        : (Steps ?? Starts ?? BatchSize ?? LearningRate) is not null || !Augment || TimeLimit is not null
            ? "steps, starts, batches, rate, augmentation or time limit"
        : Sparsity != default || Held.Count > 0 || DescribesSystem ? "sparsity, terms, bounds, delays or held coefficients"
        : Derivatives is not null || WarmUp > 0 || SubSteps != 1 || Solver != default || Device != "cpu"
            ? "derivatives, warm-up, solver or device"
        : Pruning?.MaxAccuracyLoss is not null ? "accuracy to prune by"
        : null;

    /// <summary>Every member by name.</summary>
    public override string ToString() => Wording.Record(this);

    /// <summary>
    /// A time limit from a user's number; one that is not positive is left for <see cref="Validate"/> to refuse.
    /// </summary>
    internal static TimeSpan Seconds(double seconds) => TimeSpan.FromSeconds(seconds > 0 ? Math.Min(seconds, 1e9) : 0);

    /// <summary>Refuses a setting that is out of range, as training would, before any data is read.</summary>
    /// <exception cref="InputException">The message names the setting.</exception>
    public void Validate()
    {
        Require(Steps is null or >= 1, "number of steps", Steps, "at least 1");
        Require(Starts is null or (>= 1 and <= 4096), "number of starts", Starts, "from 1 to 4096");
        Require(BatchSize is null or (>= 2 and <= 65536), "batch size", BatchSize, "from 2 to 65536");
        Require(LearningRate is null or (> 0 and <= 1e6), "learning rate", LearningRate, "a positive number, such as 0.01");
        Require(
            Sparsity.Threshold is >= 0 and <= 1e6,
            "sparsity threshold",
            Sparsity,
            "'auto', 0 or a positive number, such as 0.05");
        Require(Derivatives is null or (>= 0 and <= 4), "number of derivatives", Derivatives, "from 0 to 4");
        Require(SubSteps is >= 1 and <= 1024, "number of sub-steps", SubSteps, "from 1 to 1024");
        Require(WarmUp >= 0, "warm-up", WarmUp, "0 or a number of samples");
        Require(Threads >= 1, "number of threads", Threads, "at least 1");
        Require(
            Pruning?.MaxAccuracyLoss is null or (>= 0 and < 1),
            "loss of accuracy",
            Pruning?.MaxAccuracyLoss,
            "a fraction, such as 0.01");
        Require(
            Pruning is not { MaxParameters: null, MaxAccuracyLoss: null },
            "pruning limit",
            "missing",
            "a size or a loss of accuracy");
        Require(TimeLimit is not { Ticks: <= 0 }, "time limit", TimeLimit?.TotalSeconds, "a positive number of seconds");
        foreach (string term in Terms)
            Require(term.Length is > 0 and <= 200, "length of a term", term.Length, "from 1 to 200 characters");
        foreach (var (equation, term, low, high) in Bounds)
        {
            Require(low <= high && low < double.MaxValue
                && high > double.MinValue,
                $"bound of {equation}:{term}",
                FormattableString.Invariant($"{low}..{high}"),
                "a range from low to high");
        }

        foreach (var (input, time) in Delays)
            Require(time is >= 0 and < 1e30, $"delay of {Wording.Quote(input)}", time, "0 or a positive time");
        Require(Devices.IsName(Device), "device", $"'{Device}'", "cpu, cuda or cuda:N");
        Require(FalseAlarms is null or (>= 1e-9 and <= 0.5), "share of false alarms", FalseAlarms,
            "a fraction up to 0.5, such as 0.01");
        if (!Anomaly && (FalseAlarms is not null || Normal is not null))
        {
            throw new InputException(
                "TrainingOptions.FalseAlarms and TrainingOptions.Normal are for a detector. Give TrainingOptions.Anomaly too.");
        }

        if (Anomaly && UnusedByDetector is { } unused)
        {
            throw new InputException(
                $"A detector takes no gradient steps and has one form, so it has no {unused}. Leave that out.");
        }
        if (Model.Kind is ModelKind.Wide or ModelKind.Ensemble && (Sparsity != default || Held.Count > 0))
        {
            throw new InputException(
                $"Sparsity and holding act on trained equations, and the wide blocks of {Model} are fixed. Prune it, or " +
                "choose the bank.");
        }

        if (!Model.IsNaed && (Sparsity != default || Held.Count > 0 || Pruning is not null || DescribesSystem))
        {
            throw new InputException(
                $"Sparsity, holding and pruning act on equations, as terms, bounds and delays do, and {Model} has none. " +
                "Leave them out, or choose a NAED model.");
        }
    }

    private static void Require(bool holds, string setting, object? value, string range)
    {
        if (!holds)
            throw new InputException(FormattableString.Invariant($"The {setting} is {value}, but must be {range}."));
    }
}
