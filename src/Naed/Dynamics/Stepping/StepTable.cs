using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Naed.Data;

namespace Naed.Dynamics;

/// <summary>
/// The kernel's own forward step as a table to interpret, with a bank's blocks across the lanes. So one signal wastes no lanes,
/// no code is generated, and the arithmetic is the kernel's. It is immutable; the memory that it works on is its caller's.
/// </summary>
/// <remarks>Memory is a row of lanes for each slot: the work slots, the signal's three rows, then constants and temporaries.</remarks>
internal sealed class StepTable
{
    private const int Lanes = 16;

    private readonly Entry[] entries;
    private readonly float[] blank;
    private readonly int firstSignal, row;

    public StepTable(Bank bank)
    {
        var shape = bank.Form.Shape(bank.Inputs);
        var program = new StepWriter(shape).Forward();
        (Bank, Width) = (bank, (bank.Blocks.Count + Lanes - 1) / Lanes * Lanes);
        (firstSignal, row) = (StepWriter.WorkSlots(shape).Rate, StepWriter.RowHeader + shape.Channels);

        // The states live in the work slots of the final states, and the slots of constants are filled once.
        var code = program.Code;
        int[] lastUse = program.LastUses(), slots = new int[code.Count];
        int[] live = [.. Enumerable.Range(0, code.Count).Where(i => lastUse[i] >= 0)], scalars = [.. live.Where(i => code[i].IsScalar)];
        int firstScalar = firstSignal + (3 * row), firstTemporary = firstScalar + scalars.Length;
        int SlotOf(Instruction access) => access.Region switch
        {
            Region.Signal => firstSignal + row + access.Slot,
            Region.States => access.Slot % shape.States,
            _ => access.Slot,
        };

        // Stores come last, so that a load can stand for its slot throughout. Their values are kept until then.
        var stored = live.Where(i => code[i].Operation == Operation.Store).ToLookup(i => code[i].A);
        var temporaries = new SlotPool();
        List<Entry> table = [];
        foreach (var (k, i) in scalars.Index())
            slots[i] = firstScalar + k;
        foreach (int i in live.Where(i => !code[i].IsScalar && code[i].Operation != Operation.Store))
        {
            var instruction = code[i];
            slots[i] = instruction.Operation == Operation.Load ? SlotOf(instruction) : firstTemporary + temporaries.Take(i);
            int Offset(int operand) => operand < 0 ? 0 : slots[operand] * Width;
            if (instruction.Operation != Operation.Load)
                table.Add(new(instruction.Operation, Offset(i), Offset(instruction.A), Offset(instruction.B), Offset(instruction.C)));
            foreach (int operand in instruction.Operands.Where(operand => lastUse[operand] == i && !stored.Contains(operand)))
                temporaries.Release(operand);
        }

        table.AddRange(stored.SelectMany(same => same).Select(i => new Entry(Operation.Store, SlotOf(code[i]) * Width, slots[code[i].A] * Width, 0, 0)));
        entries = [.. table];
        blank = new float[(firstTemporary + temporaries.Peak) * Width];
        foreach (var (g, block) in bank.Blocks.Index())
        {
            float[] coefficients = [.. block.Beta, .. block.B];
            foreach (int i in scalars)
                blank[(slots[i] * Width) + g] = code[i].Operation == Operation.Constant ? code[i].Number : coefficients[code[i].Slot];
        }
    }

    public Bank Bank { get; }

    /// <summary>The floats in a slot.</summary>
    public int Width { get; }

    /// <summary>The floats at the start of memory that change from step to step: the outputs first.</summary>
    public int StateFloats => (firstSignal + (3 * row)) * Width;

    public float[] NewMemory() => [.. blank];

    /// <summary>As <see cref="Bank.Features"/>, one signal after another.</summary>
    public float[][] Features(IReadOnlyList<Signal> signals)
    {
        var solver = new BankState(this);
        return [.. signals.Select(signal =>
        {
            solver.Reset();
            for (int t = 0; t < signal.Length; t++)
                solver.Step(signal.Steps[t], signal.Values.AsSpan(t * signal.Inputs, signal.Inputs));
            float[] features = new float[Bank.FeatureCount];
            solver.Read(features);
            return features;
        })];
    }

    /// <summary>Takes one step of length dt to the point where the inputs have these values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Step(float[] memory, float dt, ReadOnlySpan<float> inputs)
    {
        // The rows before this node, at it and after it: the last dt, this dt, and the inputs.
        Span<float> SignalSlot(int slot) => memory.AsSpan((firstSignal + slot) * Width, Width);
        SignalSlot(row).CopyTo(SignalSlot(0));
        SignalSlot(row).Fill(dt);
        for (int c = 0; c < inputs.Length; c++)
            SignalSlot((2 * row) + StepWriter.RowHeader + c).Fill(inputs[c]);

        ref float start = ref MemoryMarshal.GetArrayDataReference(memory);
        nuint width = (nuint)Width;
        foreach (var entry in entries)
        {
            ref float a = ref Unsafe.Add(ref start, entry.A), b = ref Unsafe.Add(ref start, entry.B);
            ref float c = ref Unsafe.Add(ref start, entry.C), result = ref Unsafe.Add(ref start, entry.Result);
            for (nuint lane = 0; lane < width; lane += Lanes)
            {
                Vector512<float> x = Vector512.LoadUnsafe(ref a, lane), y = Vector512.LoadUnsafe(ref b, lane);
                var value = entry.Operation == Operation.MultiplyAdd
                    ? Vector512.MultiplyAddEstimate(x, y, Vector512.LoadUnsafe(ref c, lane))
                    : Apply(entry.Operation, x, y);
                value.StoreUnsafe(ref result, lane);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<float> Apply(Operation operation, Vector512<float> x, Vector512<float> y) => operation switch
    {
        Operation.Add => x + y,
        Operation.Subtract => x - y,
        Operation.Multiply => x * y,
        Operation.Divide => x / y,
        Operation.Negate => -x,
        Operation.Abs => Vector512.Abs(x),
        Operation.Round => Vector512.Round(x),
        Operation.LessThan => Vector512.LessThan(x, y),
        Operation.AndNot => Vector512.AndNot(x, y),
        _ => x,
    };

    /// <summary>One operation, with the offsets in memory of its result and operands.</summary>
    private readonly record struct Entry(Operation Operation, int Result, int A, int B, int C);
}
