using System.Runtime.CompilerServices;

namespace Naed.Dynamics;

/// <summary>Machine code for part of a step; the pointers are in the order of <see cref="Region"/>.</summary>
internal unsafe delegate void StepPart(float* coefficients, float* signal, float* states, float* nodes, float* work);

/// <summary>A recorded step, compiled for one vector width.</summary>
internal sealed class CompiledStep
{
    // The JIT stops optimising methods much longer than this, so a large dictionary's step is cut into parts.
    private const int PartLength = 1200 / VectorKind.Interleave;

    private readonly StepPart[] parts;

    /// <summary>
    /// Compiles what the stores need. Values that cross a cut pass through work slots from <paramref name="firstSpill"/>.
    /// </summary>
    public CompiledStep(StepProgram program, VectorKind vectors, int firstSpill)
    {
        var code = program.Code;
        int[] lastUse = program.LastUses();
        int[] live = [.. Enumerable.Range(0, code.Count).Where(i => lastUse[i] >= 0 && !code[i].IsScalar)];
        var spills = new SlotPool();
        int[][] chunks = [.. live.Chunk(PartLength)];
        parts = new StepPart[chunks.Length];
        if (!RuntimeFeature.IsDynamicCodeSupported)
            throw new PlatformNotSupportedException(PartEmitter.Reason);
        for (int k = 0; k < parts.Length; k++)
            parts[k] = new PartEmitter(code, lastUse, vectors, spills, firstSpill).Emit(chunks[k]);
        WorkSlots = firstSpill + spills.Peak;
        Operations = live.Count(i => code[i].Operation is not (Operation.Load or Operation.Store));
    }

    /// <summary>How many slots the work region must have.</summary>
    public int WorkSlots { get; }

    /// <summary>The arithmetic operations of one step for one series; a multiply-add counts once.</summary>
    public int Operations { get; }

    /// <summary>
    /// Takes <paramref name="count"/> steps, moving the signal by one stride and the states and nodes by the other.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public unsafe void Sweep(
        float* coefficients, float* signal, float* states, float* nodes, float* work, int count, int rowStride, int nodeStride)
    {
        for (; count > 0; count--, signal += rowStride, states += nodeStride, nodes += nodeStride)
        {
            foreach (var part in parts)
                part(coefficients, signal, states, nodes, work);
        }
    }
}

/// <summary>Gives each live value a small number, and reuses the numbers of dead ones.</summary>
internal sealed class SlotPool
{
    private readonly Dictionary<int, int> slots = [];
    private readonly Stack<int> free = [];

    public int Peak { get; private set; }

    public int this[int value] => slots[value];

    public bool Holds(int value) => slots.ContainsKey(value);

    public int Take(int value) => slots[value] = free.Count > 0 ? free.Pop() : Peak++;

    public void Release(int value)
    {
        if (slots.Remove(value, out int slot))
            free.Push(slot);
    }
}
