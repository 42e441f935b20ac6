using System.CommandLine;
using System.Globalization;
using System.Text.RegularExpressions;

namespace Naed.Cli;

/// <summary>The options of a command that trains.</summary>
internal sealed partial class TrainingFlags(string defaultModel)
{
    private readonly Option<string> model = new("--model")
    {
        Description = "bank, bank:BLOCKS, poly:M,DEGREE or fourier:M,K.",
        HelpName = "SPEC",
        DefaultValueFactory = _ => defaultModel,
    };

    private readonly Option<int> seed = Flag<int>("--seed", "N", "The same seed gives the same model. [default: 0]");
    private readonly Option<int?> steps = Flag<int?>("--steps", "N", "Optimiser steps of the start that is kept.");
    private readonly Option<int?> starts = Flag<int?>("--starts", "N", "Random starts; the best by training loss is kept.");
    private readonly Option<int?> batchSize = Flag<int?>("--batch-size", "N", "Series in each step.");
    private readonly Option<double?> learningRate = Flag<double?>("--learning-rate", "RATE", "Adam's first rate.");
    private readonly Option<double> sparsity = Flag<double>("--sparsity", "LAMBDA", "After each step, zero the entries of beta below this.");
    private readonly Option<int?> derivatives = Flag<int?>("--derivatives", "N", "Time derivatives of each channel that are inputs too.");
    private readonly Option<bool> noAugment = new("--no-augment") { Description = "Do not warp, crop or rescale the bank's training series." };
    private readonly Option<double?> prune = Flag<double?>("--prune", "LOSS", "Keep the smallest model within this loss of validation accuracy, such as 0.01.");
    private readonly Option<int?> maxParameters = Flag<int?>("--max-parameters", "N", "Prune to at most this many coefficients.");
    private readonly Option<string[]> hold = Flag<string[]>("--hold", "[BLOCK.]STATE:TERM[=VALUE]", "Hold a coefficient, such as h1:h2=1 or 3.h2:x1; at 0 if no value. May be repeated.");
    private readonly Option<int?> subSteps = Flag<int?>("--sub-steps", "N", "RK4 steps for each sample interval. [default: 1]");
    private readonly Option<Solver> solver = Flag<Solver>("--solver", "NAME", "automatic, fused, tensor or backpropagation.");
    private readonly Option<int?> threads = Flag<int?>("--threads", "N", "The most threads to use. [default: all cores]");

    public void AddTo(Command command)
    {
        Option[] options =
        [
            model, seed, prune, maxParameters, hold, sparsity, derivatives, noAugment, steps, starts, batchSize, learningRate, subSteps, solver, threads,
        ];
        foreach (var option in options)
            command.Options.Add(option);
    }

    public TrainingOptions Read(ParseResult parsed)
    {
        var options = new TrainingOptions
        {
            Model = parsed.GetRequiredValue(model),
            Seed = parsed.GetValue(seed),
            Steps = parsed.GetValue(steps),
            Starts = parsed.GetValue(starts),
            BatchSize = parsed.GetValue(batchSize),
            LearningRate = parsed.GetValue(learningRate),
            Sparsity = parsed.GetValue(sparsity),
            Derivatives = parsed.GetValue(derivatives),
            Augment = !parsed.GetValue(noAugment),
            Held = [.. (parsed.GetValue(hold) ?? []).Select(ParseHold)],
            Pruning = (parsed.GetValue(prune), parsed.GetValue(maxParameters)) is var (loss, size) && (loss ?? size) is not null
                ? new() { MaxAccuracyLoss = loss, MaxParameters = size }
                : null,
            SubSteps = parsed.GetValue(subSteps) ?? 1,
            Solver = parsed.GetValue(solver),
            Threads = parsed.GetValue(threads) ?? Environment.ProcessorCount,
        };
        options.Validate();
        return options;
    }

    private static HeldCoefficient ParseHold(string text)
    {
        var match = HoldPattern().Match(text.Trim());
        double value = 0;
        if (!match.Success || (match.Groups["value"].Success && !double.TryParse(match.Groups["value"].Value, NumberStyles.Float, CultureInfo.InvariantCulture, out value)))
            throw new InputException($"--hold '{text}' is not understood. Write [BLOCK.]STATE:TERM[=VALUE], such as h1:h2=1 or 3.h2:x1.");
        int? block = match.Groups["block"].Success ? int.Parse(match.Groups["block"].Value, CultureInfo.InvariantCulture) : null;
        return new(match.Groups["state"].Value, match.Groups["term"].Value.Trim(), value, block);
    }

    [GeneratedRegex(@"^((?<block>[0-9]{1,6})\.)?(?<state>\w+):(?<term>[^=]+)(=(?<value>.+))?$")]
    private static partial Regex HoldPattern();

    private static Option<T> Flag<T>(string name, string value, string description) => new(name) { HelpName = value, Description = description };
}
