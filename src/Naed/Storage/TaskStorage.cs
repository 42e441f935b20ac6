using Naed.Data;
using Naed.Dynamics;
using Naed.Training;
using static Naed.Storage.ModelFile;

namespace Naed.Storage;

/// <summary>Between a model's task and its part of the model file.</summary>
internal static class TaskStorage
{
    public static string NameOf(TaskKind task) => task.ToString().ToLowerInvariant();

    public static TaskDocument? ToDocument(ITask objective) => objective switch
    {
        NumberObjective own => new()
        {
            Kind = NameOf(own.Task),
            Scalings = [.. own.Scalings],
            Means = [.. own.Means],
            WarmUp = own.Task == TaskKind.Simulation ? own.WarmUp : null,
        },
        { Task: TaskKind.Classification } => null,
        _ => new() { Kind = NameOf(objective.Task) },
    };

    public static ITask ToObjective(TaskDocument? document, string[] names)
    {
        var task = Enum.GetValues<TaskKind>().FirstOrDefault(kind => NameOf(kind) == document?.Kind);
        Require(document is null || task != TaskKind.Classification, "its task is unknown");
        Require(names.All(name => name is not null), "a label is missing");
        if (task == TaskKind.Detection)
            return AlarmTask.Instance;
        if (!task.HasNumbers())
        {
            Require(names.Length >= 2, "there are fewer than two labels");
            Require(names.DistinctBy(LabelText.NumberKey).Count() == names.Length, "a label stands twice");
            return task == TaskKind.Classification ? new ClassObjective(names) : new SampleClassObjective(names);
        }

        Require(names.Length == 1 || (names.Length > 1 && task == TaskKind.Simulation), "the number of targets is out of range");
        Require(
            document!.Scalings?.Length == names.Length && document.Scalings.All(IsScaling) && document.WarmUp is null or >= 0
                && document.Means?.Length == names.Length && document.Means.All(double.IsFinite),
            "the scaling of a target is missing");
        return new NumberObjective(task, [.. names], document.Scalings, document.Means, document.WarmUp ?? 0);
    }

    /// <summary>The equations as the task runs them.</summary>
    public static IScorer ToScorer(Bank bank, float[]? rest, Preprocessing preprocessing, ITask objective)
    {
        var task = objective.Task;
        var (terms, outputs) = (bank.Form.Terms, bank.Form.Outputs);
        bool each = task.IsEachSample();
        Require(
            each == bank.Direct is not null
                && bank.Filters.All(filter => filter.Fade is not null == (task == TaskKind.Segmentation))
                && each == outputs.Fades is not null
                && (task == TaskKind.Simulation) == rest is not null,
            "its equations are not those of its task");
        if (!each)
            return bank;
        Require(terms is not null && bank.Blocks.Count > 0, "a model of each sample has no blocks of the built-in terms");
        if (task == TaskKind.Simulation)
        {
            Require(
                bank.BlockCount == 1
                    && outputs.Averages.Count == 0
                    && terms.SelectMany(term => term.Factors).All(f => f.Kind != FactorKind.Softsign),
                "a simulation is not one block of polynomial or Fourier terms");
            rest = BankStorage.Flat([rest!], 1, outputs.States, "the state of rest");
            return SystemStorage.FromBank(bank, rest, preprocessing, ((NumberObjective)objective).Scalings);
        }

        Require(
            outputs.States == 2
                && terms.SequenceEqual(FadingModel.Field)
                && outputs.Averages.All(term => term.Factors is [{ Kind: FactorKind.Softsign }]),
            "its blocks are not linear ones of two states");
        return new FadingModel(bank);
    }
}
