using System.Runtime.CompilerServices;

namespace Naed.Dynamics;

/// <summary>What a read-out sees of one block: its final states, and then the time average of each of some terms.</summary>
/// <remarks>
/// Solvers give the averages as integrals. Only this type knows where each output stands, and how it is finished.
/// </remarks>
internal sealed record BlockOutputs(int States, IReadOnlyList<Term> Averages)
{
    /// <summary>
    /// Null if the read-out comes at the end. Otherwise it comes at each sample, and sees the present states and, for each of
    /// these times tau, an average over the fading past: tau dq/dt = term - q.
    /// </summary>
    public IReadOnlyList<float>? Fades { get; init; }

    public int Count => States + (Averages.Count * (Fades?.Count ?? 1));

    public IEnumerable<string> Names =>
    [
        .. Enumerable.Range(1, States).Select(i => Fades is null ? $"h{i}(T)" : $"h{i}"),
        .. from kind in Fades?.Select((_, f) => $"fade{f + 1}") ?? ["mean"] from term in Averages select $"{kind}({term.Name})",
    ];

    public bool IsFinalState(int output) => output < States;

    /// <summary>The position of an averaged term among the outputs.</summary>
    public int OfAverage(int average) => States + average;

    /// <summary>
    /// Divides the integrals among [series, blocks, outputs] by each series' duration. It is its own transpose.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Finish(Span<float> outputs, ReadOnlySpan<float> durations)
    {
        int width = outputs.Length / durations.Length, count = Count;
        for (int s = 0; s < durations.Length && count > States; s++)
        {
            for (int first = s * width; first < (s + 1) * width; first += count)
            {
                foreach (ref float integral in outputs[(first + States)..(first + count)])
                    integral *= 1 / durations[s];
            }
        }
    }

    public bool Equals(BlockOutputs? other) => States == other?.States && Averages.SequenceEqual(other.Averages);

    public override int GetHashCode() => HashCode.Combine(States, Averages.Count);
}
