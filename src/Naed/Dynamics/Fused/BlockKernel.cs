using System.Collections.Concurrent;

namespace Naed.Fused;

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

    public BlockShape Shape { get; }

    /// <summary>The number of series that one step advances.</summary>
    public int Lanes { get; }

    public CompiledStep Forward => forward.Value;

    public static BlockKernel For(BlockShape shape, VectorKind vectors) =>
        Cache.GetOrAdd((shape, vectors), key => new BlockKernel(key.Item1, key.Item2));

    public CompiledStep Backward(bool perNode) => (perNode ? backwardPerNode : backward).Value;
}
