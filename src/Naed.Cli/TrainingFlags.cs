using System.CommandLine;
using static Naed.Cli.Flags;

namespace Naed.Cli;

/// <summary>The options of a command that trains.</summary>
internal sealed class TrainingFlags(string defaultModel)
{
    private readonly Option<string> model = new("--model")
    {
        Description = ModelSpec.Forms + ". auto is the bank, and for a simulation the smallest equation that fits.",
        HelpName = "SPEC",
        DefaultValueFactory = _ => defaultModel,
    };

    private readonly Option<int> seed = Flag<int>("--seed", "N", "The same seed gives the same model. [default: 0]");
    private readonly Option<bool> anomaly = Switch("--anomaly", "Learn normal running, to raise alarms. It needs no labels.");
    private readonly Option<double?> falseAlarms = Number(
        "--false-alarms", "SHARE", "With --anomaly: the share of normal samples that raise an alarm. [default: 0.01]");
    private readonly Option<string?> normal = Normal();
    private readonly Option<int?> warmUp = WarmUp();
    private readonly Option<int?> steps = Flag<int?>("--steps", "N", "Optimiser steps of the start that is kept.");
    private readonly Option<int?> starts = Flag<int?>("--starts", "N", "Random starts; the best is kept.");
    private readonly Option<int?> batchSize = Flag<int?>("--batch-size", "N", "Series in each step.");
    private readonly Option<double?> learningRate = Number("--learning-rate", "RATE", "Adam's first rate.");
    private readonly Option<string?> sparsity = Flag<string?>(
        "--sparsity",
        "LAMBDA",
        "Zero the entries of beta below this; auto chooses it by cross-validation.");
    private readonly Option<int?> derivatives = Flag<int?>(
        "--derivatives",
        "N",
        "Time derivatives of each channel that are inputs too.");
    private readonly Option<bool> noAugment = new("--no-augment")
    {
        Description = "Do not warp, crop, rescale or add noise to the bank's training series.",
    };
    private readonly Option<bool> keepWild = Switch("--keep-wild", "Train on wild values as they stand, and not as gaps.");
    private readonly Option<double?> prune = Number(
        "--prune",
        "LOSS",
        "Keep the smallest model within this loss of validation accuracy, such as 0.01.");
    private readonly Option<int?> maxParameters = Flag<int?>("--max-parameters", "N", "Prune to at most this many coefficients.");
    private readonly Option<string[]> hold = Flag<string[]>(
        "--hold",
        "[BLOCK.]STATE:TERM[=VALUE]",
        "Hold a coefficient, such as h1:h2=1 or 3.h2:x1; at 0 if no value. May be repeated.");
    private readonly Option<string[]> terms = Flag<string[]>(
        "--terms", "LIST", "For a simulation: further terms of states and inputs, such as 'sin(h1),abs(h2)*h2,h1*u'.");
    private readonly Option<string[]> bound = Flag<string[]>(
        "--bound",
        "STATE:TERM=LOW..HIGH",
        "For a simulation: keep a coefficient in a range, such as h2:h2=..0. May be repeated.");
    private readonly Option<string[]> delay = Flag<string[]>(
        "--delay", "INPUT=TIME", "For a simulation: a known dead time; otherwise one is looked for. May be repeated.");
    private readonly Option<int?> subSteps = Flag<int?>("--sub-steps", "N", "RK4 steps for each sample interval. [default: 1]");
    private readonly Option<string?> solver = Flag<string?>("--solver", "NAME", "automatic, fused, tensor or backpropagation.")
        .AcceptOnlyFromAmong([.. Enum.GetNames<Solver>().Select(name => name.ToLowerInvariant())]);
    private readonly Option<string?> device = Flag<string?>(
        "--device",
        "NAME",
        "Where to train: cpu, cuda or cuda:N. [default: cpu]");
    private readonly Option<double?> timeLimit = Number("--time-limit", "SECONDS", "Shorten each fit to about this time.");
    private readonly Option<int?> threads = Flag<int?>("--threads", "N", "The most threads to use. [default: all cores]");

    public void AddTo(Command command)
    {
        Option[] options =
        [
            model, anomaly, falseAlarms, normal, seed, warmUp, prune, maxParameters, hold, bound, terms, delay, sparsity,
            derivatives, noAugment, keepWild,
            steps, starts, batchSize, learningRate, timeLimit, subSteps, solver, device, threads,
        ];
        foreach (var option in options)
            command.Options.Add(option);
    }

    public bool WantsDetector(ParseResult parsed) => parsed.GetValue(anomaly);

    public TrainingOptions Read(ParseResult parsed, bool extends)
    {
        var options = new TrainingOptions
        {
            Model = parsed.GetRequiredValue(model),
            Anomaly = extends || parsed.GetValue(anomaly),
            FalseAlarms = parsed.GetValue(falseAlarms),
            Normal = parsed.GetValue(normal),
            Seed = parsed.GetValue(seed),
            WarmUp = parsed.GetValue(warmUp) ?? 0,
            Steps = parsed.GetValue(steps),
            Starts = parsed.GetValue(starts),
            BatchSize = parsed.GetValue(batchSize),
            LearningRate = parsed.GetValue(learningRate),
            Sparsity = Sparsity.Parse(parsed.GetValue(sparsity) ?? "0"),
            Derivatives = parsed.GetValue(derivatives),
            Augment = !parsed.GetValue(noAugment),
            KeepWildValues = parsed.GetValue(keepWild),
            Held = [.. (parsed.GetValue(hold) ?? []).Select(HeldCoefficient.Parse)],
            Terms = parsed.GetValue(terms) ?? [],
            Bounds = [.. (parsed.GetValue(bound) ?? []).Select(CoefficientBound.Parse)],
            Delays = [.. (parsed.GetValue(delay) ?? []).Select(InputDelay.Parse)],
            Pruning = (parsed.GetValue(prune), parsed.GetValue(maxParameters)) is var (loss, size) && (loss ?? size) is not null
                ? new() { MaxAccuracyLoss = loss, MaxParameters = size }
                : null,
            SubSteps = parsed.GetValue(subSteps) ?? 1,
            Solver = parsed.GetValue(solver) is { } name ? Enum.Parse<Solver>(name, ignoreCase: true) : Solver.Automatic,
            Device = parsed.GetValue(device) ?? "cpu",
            TimeLimit = parsed.GetValue(timeLimit) is { } limit
                ? TimeSpan.FromSeconds(limit > 0 ? Math.Min(limit, 1e9) : 0)
                : null,
            Threads = parsed.GetValue(threads) ?? Environment.ProcessorCount,
        };
        options.Validate();
        return options;
    }
}
