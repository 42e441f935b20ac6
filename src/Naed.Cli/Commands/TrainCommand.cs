using System.CommandLine;

namespace Naed.Cli;

internal static class TrainCommand
{
    public static Command Create(Terminal terminal)
    {
        var train = new Argument<string>("TRAIN") { Description = "Labelled training data." };
        var test = new Option<string?>("--test") { Description = "Labelled data that is only scored.", HelpName = "TEST" };
        var command = new Command("train", "Train a model, and print its equations and accuracy.") { train, test };
        var job = new TrainingJob(terminal, defaultModel: "bank");
        var reading = new ReadFlags();
        job.AddTo(command);
        reading.AddTo(command);
        command.SetAction(parsed =>
        {
            string[] files =
            [
                parsed.GetRequiredValue(train),
                .. parsed.GetValue(test) is { } path ? [path] : Array.Empty<string>(),
            ];
            var (classifier, _) = job.Run(parsed, files, () =>
                (reading.Read(parsed, files[0], terminal), files.Length > 1 ? reading.Read(parsed, files[1], terminal) : null));
            return classifier.Training.Outcome == TrainingOutcome.Cancelled ? App.Failure : App.Success;
        });
        return command;
    }
}
