namespace Naed.Fused;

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
