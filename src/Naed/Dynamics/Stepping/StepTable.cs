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
    /// <summary>Three vectors share the cost of choosing each operation.</summary>
    public const int BlocksAtOnce = 3 * Lanes;

    private const int Lanes = 16;

    // a / (1 + |a|) as one entry, since the averages are most of a bank's work.
    private const Operation Softsign = (Operation)(-1);

    private readonly Entry[] entries;
    private readonly float[] blank;
    private readonly int firstSignal, row;

    public StepTable(Bank bank)
    {
        var shape = bank.Form.Shape(bank.Inputs);
        var program = new StepWriter(shape).Forward();
        (Bank, Width) = (bank, (bank.Blocks.Count + BlocksAtOnce - 1) / BlocksAtOnce * BlocksAtOnce);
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
        var fused = Softsigns(code, live);
        var temporaries = new SlotPool();
        List<Entry> table = [];
        foreach (var (k, i) in scalars.Index())
            slots[i] = firstScalar + k;
        foreach (int i in live.Where(i => !code[i].IsScalar && code[i].Operation != Operation.Store))
        {
            var instruction = code[i];
            slots[i] = instruction.Operation == Operation.Load ? SlotOf(instruction) : firstTemporary + temporaries.Take(i);
            int Offset(int operand) => operand < 0 ? 0 : slots[operand] * Width;
            var operation = fused.ContainsKey(i) ? Softsign : instruction.Operation;
            if (operation != Operation.Load && !fused.Values.Any(inner => inner.Sum == i || inner.Size == i))
                table.Add(new(operation, Offset(i), Offset(instruction.A), Offset(instruction.B), Offset(instruction.C)));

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
            for (nuint lane = 0; lane < width; lane += BlocksAtOnce)
                Apply(entry.Operation, ref At(ref result, lane), At(ref a, lane), At(ref b, lane), At(ref c, lane));
        }
    }

    // Each division of that form, with the sum and the absolute value that nothing else needs; -1 if something does.
    private static Dictionary<int, (int Sum, int Size)> Softsigns(IReadOnlyList<Instruction> code, int[] live)
    {
        var users = live.SelectMany(i => code[i].Operands).CountBy(operand => operand).ToDictionary();
        return (
            from i in live
            where code[i].Operation == Operation.Divide && code[code[i].B].Operation == Operation.Add && users[code[i].B] == 1
            let parts = code[code[i].B].Operands
            where parts.Any(one => code[one] is { Operation: Operation.Constant, Number: 1 })
            from size in parts
            where code[size].Operation == Operation.Abs && code[size].A == code[i].A
            select (i, (code[i].B, users[size] == 1 ? size : -1))).ToDictionary();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<float> Smooth(Vector512<float> a) => a / (Vector512<float>.One + Vector512.Abs(a));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Fill(ref float start, nuint offset, nuint width, float value)
    {
        for (nuint lane = 0; lane < width; lane += Lanes)
            Vector512.Create(value).StoreUnsafe(ref start, offset + lane);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref Triple At(ref float start, nuint lane) => ref Unsafe.As<float, Triple>(ref Unsafe.Add(ref start, lane));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Apply(Operation operation, ref Triple result, in Triple a, in Triple b, in Triple c)
    {
        Vector512<float> x = a.X, y = a.Y, z = a.Z;
        if (operation == Operation.MultiplyAdd)
        {
            result.X = Vector512.MultiplyAddEstimate(x, b.X, c.X);
            result.Y = Vector512.MultiplyAddEstimate(y, b.Y, c.Y);
            result.Z = Vector512.MultiplyAddEstimate(z, b.Z, c.Z);
            return;
        }

        switch (operation)
        {
            case Operation.Add: (x, y, z) = (x + b.X, y + b.Y, z + b.Z); break;
            case Operation.Subtract: (x, y, z) = (x - b.X, y - b.Y, z - b.Z); break;
            case Operation.Multiply: (x, y, z) = (x * b.X, y * b.Y, z * b.Z); break;
            case Operation.Divide: (x, y, z) = (x / b.X, y / b.Y, z / b.Z); break;
            case Softsign: (x, y, z) = (Smooth(x), Smooth(y), Smooth(z)); break;
            case Operation.Negate: (x, y, z) = (-x, -y, -z); break;
            case Operation.Abs: (x, y, z) = (Vector512.Abs(x), Vector512.Abs(y), Vector512.Abs(z)); break;
            case Operation.Round: (x, y, z) = (Vector512.Round(x), Vector512.Round(y), Vector512.Round(z)); break;
            case Operation.LessThan:
                (x, y, z) = (Vector512.LessThan(x, b.X), Vector512.LessThan(y, b.Y), Vector512.LessThan(z, b.Z));
                break;
            case Operation.AndNot:
                (x, y, z) = (Vector512.AndNot(x, b.X), Vector512.AndNot(y, b.Y), Vector512.AndNot(z, b.Z));
                break;
        }

        (result.X, result.Y, result.Z) = (x, y, z);
    }

    private struct Triple
    {
        public Vector512<float> X, Y, Z;
    }

    /// <summary>One operation, with the offsets in memory of its result and operands.</summary>
    private readonly record struct Entry(Operation Operation, int Result, int A, int B, int C);
}
