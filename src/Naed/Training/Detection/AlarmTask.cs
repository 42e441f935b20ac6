using Naed.Data;

namespace Naed.Training;

/// <summary>A detector has no loss to train by.</summary>
internal sealed class AlarmTask : ITask
{
    public static AlarmTask Instance { get; } = new();

    public TaskKind Task => TaskKind.Detection;

    public IReadOnlyList<string> ScoreNames { get; } = ["score"];
}
