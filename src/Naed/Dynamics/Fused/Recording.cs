namespace Naed.Fused;

/// <summary>
/// A straight-line program, recorded by doing arithmetic on <see cref="Lanes"/>. Repeated work is recorded once.
/// </summary>
internal sealed class Recording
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

    private Lanes Append(Instruction instruction)
    {
        code.Add(instruction);
        return new Lanes(this, code.Count - 1);
    }
}
