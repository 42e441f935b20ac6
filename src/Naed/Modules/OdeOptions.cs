using Naed.Dynamics;

namespace Naed;

/// <summary>Which solver runs, and so how gradients are obtained.</summary>
public enum Solver
{
    /// <summary><see cref="Fused"/> where it applies, else <see cref="Tensor"/>.</summary>
    Automatic,

    /// <summary>The vector kernel with the continuous adjoint: CPU, float32, built-in dictionaries.</summary>
    Fused,

    /// <summary>Tensor operations with the continuous adjoint: any device, float32 or float64, any dictionary.</summary>
    Tensor,

    /// <summary>Tensor operations with ordinary autograd: the exact gradient of the discrete steps.</summary>
    Backpropagation,
}

/// <summary>The form of a <see cref="ForcedOde"/> and how it is solved.</summary>
public sealed record OdeOptions
{
    /// <summary>The number of independent systems that the same signal drives.</summary>
    public int Blocks { get; init; } = 1;

    /// <summary>Terms whose time averages each block reports after its final state; none if null.</summary>
    public TermDictionary? Averages { get; init; }

    /// <summary>RK4 steps for each sample interval.</summary>
    public int SubSteps { get; init; } = 1;

    /// <summary>The time between samples when the input is a bare tensor.</summary>
    public double SampleInterval { get; init; } = 0.1;

    /// <summary>The solver.</summary>
    public Solver Solver { get; init; }

    /// <summary>The most threads that the kernel uses. Results do not depend on it.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    internal VectorKind Vectors { get; init; } = VectorKind.Widest;
}
