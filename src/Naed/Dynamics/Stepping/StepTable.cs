using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Naed.Data;

namespace Naed.Dynamics;

/// <summary>
/// The kernel's own forward step as a table to interpret, with a bank's blocks across the lanes. So one signal wastes no lanes,
/// no code is generated, and the arithmetic is the kernel's. It is immutable; the memory that it works on is its caller's.
/// </summary>
/// <remarks>
/// Memory is a row of lanes for each slot: the work slots, the signal's three rows, then constants and temporaries.
/// </remarks>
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
        (Bank, Width) = (bank, (bank.Blocks.Count + (2 * Lanes) - 1) / (2 * Lanes) * 2 * Lanes);
        (firstSignal, row) = (StepWriter.WorkSlots(shape).Rate, StepWriter.RowHeader + shape.Channels);

        // The states live in the work slots of the final states, and the slots of constants are filled once.
        var code = program.Code;
        int[] lastUse = program.LastUses(),
            slots = new int[code.Count];
        int[] live = [.. Enumerable.Range(0, code.Count).Where(i => lastUse[i] >= 0)],
            scalars = [.. live.Where(i => code[i].IsScalar)];
        int firstScalar = firstSignal + (3 * row),
            firstTemporary = firstScalar + scalars.Length;
        int SlotOf(Instruction access) =>
            access.Region switch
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
            {
                table.Add(
                    new(instruction.Operation, Offset(i), Offset(instruction.A), Offset(instruction.B), Offset(instruction.C)));
            }

            foreach (int operand in instruction.Operands.Where(operand => lastUse[operand] == i && !stored.Contains(operand)))
                temporaries.Release(operand);
        }

        table.AddRange(
            stored
                .SelectMany(same => same)
                .Select(i => new Entry(Operation.Store, SlotOf(code[i]) * Width, slots[code[i].A] * Width, 0, 0)));
        entries = [.. table];
        blank = new float[(firstTemporary + temporaries.Peak) * Width];
        foreach (var (g, block) in bank.Blocks.Index())
        {
            float[] coefficients = [.. block.Beta, .. block.B];
            foreach (int i in scalars)
            {
                blank[(slots[i] * Width) + g] =
                    code[i].Operation == Operation.Constant ? code[i].Number : coefficients[code[i].Slot];
            }
        }
    }

    public Bank Bank { get; }

    /// <summary>The floats in a slot.</summary>
    public int Width { get; }

    /// <summary>The floats at the start of memory that change from step to step: the outputs first.</summary>
    public int StateFloats => (firstSignal + (3 * row)) * Width;

    public Memory<float> NewMemory()
    {
        var memory = Basics.Scratch.Lasting(blank.Length);
        blank.CopyTo(memory);
        return memory;
    }

    /// <summary>As <see cref="Bank.Features"/>, one signal after another.</summary>
    public float[][] Features(IReadOnlyList<Signal> signals)
    {
        var solver = new BankState(this);
        return [.. signals.Select(signal =>
        {
            solver.Reset();
            for (int t = 0; t < signal.Length; t++)
                solver.Step(signal.Steps[t], signal.Values.AsSpan(t * signal.Inputs, signal.Inputs));
            float[] features = new float[Bank.BlockFeatureCount];
            solver.Read(features);
            return features;
        })];
    }

    /// <summary>Takes one step of length dt to the point where the inputs have these values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Step(Span<float> memory, float dt, ReadOnlySpan<float> inputs)
    {
        ref float start = ref MemoryMarshal.GetReference(memory);
        nuint width = (nuint)Width, before = (nuint)firstSignal * width, here = before + ((nuint)row * width);

        // The signal's rows before this node, at it and after it hold the last dt, this dt, and the inputs.
        Fill(ref start, before, width, Unsafe.Add(ref start, here));
        Fill(ref start, here, width, dt);
        for (int c = 0; c < inputs.Length; c++)
            Fill(ref start, here + ((nuint)(row + StepWriter.RowHeader + c) * width), width, inputs[c]);
        foreach (ref readonly var entry in entries.AsSpan())
        {
            ref float a = ref Unsafe.Add(ref start, entry.A), b = ref Unsafe.Add(ref start, entry.B);
            ref float c = ref Unsafe.Add(ref start, entry.C), result = ref Unsafe.Add(ref start, entry.Result);
            for (nuint lane = 0; lane < width; lane += 2 * Lanes)
            {
                Vector512<float> x = Vector512.LoadUnsafe(ref a, lane), y = Vector512.LoadUnsafe(ref b, lane);
                Vector512<float> u = Vector512.LoadUnsafe(ref a, lane + Lanes), v = Vector512.LoadUnsafe(ref b, lane + Lanes);
                if (entry.Operation == Operation.MultiplyAdd)
                {
                    x = Vector512.MultiplyAddEstimate(x, y, Vector512.LoadUnsafe(ref c, lane));
                    u = Vector512.MultiplyAddEstimate(u, v, Vector512.LoadUnsafe(ref c, lane + Lanes));
                }
                else
                {
                    Apply(entry.Operation, ref x, y, ref u, v);
                }

                x.StoreUnsafe(ref result, lane);
                u.StoreUnsafe(ref result, lane + Lanes);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Fill(ref float start, nuint offset, nuint width, float value)
    {
        for (nuint lane = 0; lane < width; lane += Lanes)
            Vector512.Create(value).StoreUnsafe(ref start, offset + lane);
    }

    // Two vectors at once halve the cost of choosing.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Apply(
        Operation operation,
        ref Vector512<float> x,
        Vector512<float> y,
        ref Vector512<float> u,
        Vector512<float> v)
    {
        switch (operation)
        {
            case Operation.Add: (x, u) = (x + y, u + v); break;
            case Operation.Subtract: (x, u) = (x - y, u - v); break;
            case Operation.Multiply: (x, u) = (x * y, u * v); break;
            case Operation.Divide: (x, u) = (x / y, u / v); break;
            case Operation.Negate: (x, u) = (-x, -u); break;
            case Operation.Abs: (x, u) = (Vector512.Abs(x), Vector512.Abs(u)); break;
            case Operation.Round: (x, u) = (Vector512.Round(x), Vector512.Round(u)); break;
            case Operation.LessThan: (x, u) = (Vector512.LessThan(x, y), Vector512.LessThan(u, v)); break;
            case Operation.AndNot: (x, u) = (Vector512.AndNot(x, y), Vector512.AndNot(u, v)); break;
        }
    }

    /// <summary>One operation, with the offsets in memory of its result and operands.</summary>
    private readonly record struct Entry(Operation Operation, int Result, int A, int B, int C);
}
