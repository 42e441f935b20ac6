using System.CommandLine;
using static Naed.Cli.Flags;

namespace Naed.Cli;

internal static class GenerateCommand
{
    public static Command Create(Terminal terminal)
    {
        var defaults = new SyntheticOptions();
        var system = new Argument<string>("SYSTEM") { Description = $"One of: {string.Join(", ", SyntheticData.Systems)}." };
        var output = new Option<string>("--out")
        {
            Description = "The folder for SYSTEM_TRAIN.ts and SYSTEM_TEST.ts.",
            HelpName = "DIR",
            Required = true,
        };
        var seed = Flag<int>("--seed", "N", "The same seed gives the same data. [default: 0]");
        var train = Flag<int?>("--train-size", "N", $"Training series. [default: {defaults.Train}]");
        var test = Flag<int?>("--test-size", "N", $"Test series. [default: {defaults.Test}]");
        var samples = Flag<int?>("--samples", "N", $"Samples in each series. [default: {defaults.Samples}]");
        var amplitude = Number("--amplitude", "A", "Multiplies the driving sines. [default: 4 for lorenz, else 1]");
        var files = new DataOutput(terminal);
        var command = new Command("generate", "Write one of the paper's synthetic data sets.")
        {
            system,
            output,
            seed,
            train,
            test,
            samples,
            amplitude,
            files.NoTimes,
        };
        command.SetAction(parsed =>
        {
            string name = parsed.GetRequiredValue(system);
            var data = SyntheticData.Generate(name, new()
            {
                Seed = parsed.GetValue(seed),
                Train = parsed.GetValue(train) ?? defaults.Train,
                Test = parsed.GetValue(test) ?? defaults.Test,
                Samples = parsed.GetValue(samples) ?? defaults.Samples,
                Amplitude = parsed.GetValue(amplitude),
            });
            string folder = CreateFolder(OutputFolder(parsed.GetRequiredValue(output)));
            foreach (var (set, part) in new[] { (data.Train, "TRAIN"), (data.Test, "TEST") })
            {
                string path = Path.Combine(folder, $"{name}_{part}.ts");
                files.Write(files.AsAsked(parsed, set), path);
                terminal.Out.WriteLine(path);
            }
        });
        return command;
    }

    private static string CreateFolder(string path)
    {
        try
        {
            Directory.CreateDirectory(path);
            return path;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"{path}: the folder cannot be made ({error.Message}). Choose another place.", error);
        }
    }
}
