using System.Collections.Concurrent;

namespace Naed.Dynamics;

/// <summary>The compiled steps for one shape of block and one vector width. Each is compiled when first used.</summary>
internal sealed class BlockKernel
{
    private static readonly ConcurrentDictionary<(BlockShape, VectorKind), BlockKernel> Cache = new();

    private readonly Lazy<CompiledStep> forward;
    private readonly Lazy<CompiledStep> backward;
    private readonly Lazy<CompiledStep> backwardPerNode;

    private BlockKernel(BlockShape shape, VectorKind vectors)
    {
        Shape = shape;
        Lanes = vectors.TileLanes;
        int firstSpill = StepWriter.WorkSlots(shape).Count;
        forward = new(() => new(new StepWriter(shape).Forward(), vectors, firstSpill));
        backward = new(() => new(new StepWriter(shape).Backward(perNode: false), vectors, firstSpill));
        backwardPerNode = new(() => new(new StepWriter(shape).Backward(perNode: true), vectors, firstSpill));
    }

    /// <summary>False where code cannot be generated at run time.</summary>
    public static bool IsAvailable => System.Runtime.CompilerServices.RuntimeFeature.IsDynamicCodeSupported;

    public BlockShape Shape { get; }

    /// <summary>The number of series that one step advances.</summary>
    public int Lanes { get; }

    public CompiledStep Forward => forward.Value;

    public static BlockKernel For(BlockShape shape, VectorKind vectors) =>
        Cache.GetOrAdd((shape, vectors), key => new BlockKernel(key.Item1, key.Item2));

    public CompiledStep Backward(bool perNode) => (perNode ? backwardPerNode : backward).Value;
}

/// <summary>What one block's compiled code depends on.</summary>
/// <param name="Channels">n.</param>
/// <param name="Terms">The d terms of the vector field.</param>
/// <param name="Outputs">Its m final states, and the q terms whose integrals over time are wanted.</param>
internal sealed record BlockShape(int Channels, IReadOnlyList<Term> Terms, BlockOutputs Outputs)
{
    public int States { get; } = Outputs.States;

    /// <summary>beta [m, d], then B [m, n].</summary>
    public int Coefficients { get; } = Outputs.States * (Terms.Count + Channels);

    public int OutputCount { get; } = Outputs.Count;

    public int Beta(int state, int term) => (state * Terms.Count) + term;

    public int B(int state, int channel) => (States * Terms.Count) + (state * Channels) + channel;

    public bool Equals(BlockShape? other) =>
        Channels == other?.Channels && Outputs == other.Outputs && Terms.SequenceEqual(other.Terms);

    public override int GetHashCode() => HashCode.Combine(Channels, Terms.Count, Outputs);
}
