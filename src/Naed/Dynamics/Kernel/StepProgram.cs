namespace Naed.Dynamics;

/// <summary>
/// A straight-line program, recorded by doing arithmetic on <see cref="Lanes"/>. Repeated work is recorded once.
/// </summary>
internal sealed class StepProgram
{
    private readonly List<Instruction> code = [];
    private readonly Dictionary<Instruction, int> known = [];

    public IReadOnlyList<Instruction> Code => code;

    public Lanes Constant(double number) => Record(new(Operation.Constant, Number: (float)number));

    public Lanes Coefficient(int index) => Record(new(Operation.Broadcast, Region: Region.Coefficients, Slot: index));

    // Loads and stores keep their order and are never merged.
    public Lanes Load(Region region, int slot) => Append(new(Operation.Load, Region: region, Slot: slot));

    public Lanes[] Load(Region region, int first, int count) =>
        [.. Enumerable.Range(first, count).Select(slot => Load(region, slot))];

    public void Store(Region region, int first, params Lanes[] values)
    {
        for (int i = 0; i < values.Length; i++)
            Append(new(Operation.Store, values[i].Index, Region: region, Slot: first + i));
    }

    /// <summary>Work[slot] += a * b.</summary>
    public void Accumulate(int slot, Lanes a, Lanes b) =>
        Store(Region.Work, slot, Lanes.MultiplyAdd(a, b, Load(Region.Work, slot)));

    public Lanes Record(Instruction instruction)
    {
        if (!known.TryGetValue(instruction, out int index))
            known[instruction] = index = Append(instruction).Index;
        return new Lanes(this, index);
    }

    /// <summary>For each instruction, the last that needs its value; -1 if no store depends on it.</summary>
    public int[] LastUses()
    {
        int[] lastUse = [.. code.Select((instruction, i) => instruction.Operation == Operation.Store ? i : -1)];
        for (int i = code.Count - 1; i >= 0; i--)
        {
            foreach (int operand in lastUse[i] >= 0 ? code[i].Operands : [])
                lastUse[operand] = Math.Max(lastUse[operand], i);
        }

        return lastUse;
    }

    /// <summary>Runs the program in another arithmetic, and gives each store with its value. All loads come first.</summary>
    /// <param name="apply">An instruction's value from those of its operands, and how many instructions use it.</param>
    public (Instruction Store, T Value)[] Translate<T>(Func<Instruction, T[], int, T> apply)
    {
        var (lastUse, values) = (LastUses(), new T[code.Count]);
        var live = code.Index().Where(own => lastUse[own.Index] >= 0).ToList();
        var users = live.SelectMany(own => own.Item.Operands).CountBy(operand => operand).ToDictionary();
        foreach (var (i, instruction) in live.Where(own => own.Item.Operation != Operation.Store))
            values[i] = apply(instruction, [.. instruction.Operands.Select(operand => values[operand])], users[i]);
        return [.. code.Where(own => own.Operation == Operation.Store).Select(store => (store, values[store.A]))];
    }

    private Lanes Append(Instruction instruction)
    {
        code.Add(instruction);
        return new Lanes(this, code.Count - 1);
    }
}

/// <summary>The memory that a compiled step is given, one pointer each.</summary>
internal enum Region
{
    /// <summary>One block's coefficients: scalars, shared by all lanes.</summary>
    Coefficients,

    /// <summary>The signal, from this node's row.</summary>
    Signal,

    /// <summary>The states at this node and the next.</summary>
    States,

    /// <summary>Gradients of the states at this node and the next.</summary>
    Nodes,

    /// <summary>What is carried from step to step, sums, and then the compiler's spills.</summary>
    Work,
}

internal enum Operation
{
    Constant,
    Broadcast,
    Load,
    Store,
    Add,
    Subtract,
    Multiply,
    Divide,
    MultiplyAdd,
    Negate,
    Abs,
    Round,

    /// <summary>A mask: all bits where A is less than B.</summary>
    LessThan,

    /// <summary>A where the mask B is clear, else zero.</summary>
    AndNot,
}

/// <summary>One operation on every lane. A, B and C are the indices of earlier instructions, or -1.</summary>
internal readonly record struct Instruction(
    Operation Operation, int A = -1, int B = -1, int C = -1, Region Region = default, int Slot = 0, float Number = 0)
{
    public IEnumerable<int> Operands => new[] { A, B, C }.Where(operand => operand >= 0);

    /// <summary>The same in every lane, and cheaper to fetch again than to keep in a register.</summary>
    public bool IsScalar => Operation is Operation.Constant or Operation.Broadcast;
}
