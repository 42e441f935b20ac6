using System.CommandLine;

namespace Naed.Cli;

internal static class ExplainCommand
{
    private const int BlocksForEachClass = 5;

    public static Command Create(Terminal terminal)
    {
        var model = new Argument<string>("MODEL") { Description = "A model file." };
        var file = new Option<string?>("--data") { Description = "Labelled data, to rank the blocks for each class.", HelpName = "FILE" };
        var command = new Command("explain", "Print all of a model's equations.") { model, file };
        var reading = new ReadFlags();
        reading.AddTo(command);
        command.SetAction(parsed =>
        {
            var classifier = Classifier.Load(parsed.GetRequiredValue(model));
            var ranking = parsed.GetValue(file) is { } path ? classifier.RankBlocks(reading.Read(parsed, path, terminal)) : null;
            terminal.Out.Write(classifier.Equations);
            if (ranking is null)
                return;
            terminal.Out.WriteLine("\nThe blocks that do most for each class (logits)");
            foreach (var (label, blocks) in ranking)
            {
                var best = blocks.Take(BlocksForEachClass).Select(block => $"{block.Block} ({block.Logits:F2})");
                terminal.Out.WriteLine($"  {Escape.Plain(label)}: {string.Join(", ", best)}");
            }
        });
        return command;
    }
}
