using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.Intrinsics;

namespace Naed.Dynamics;

/// <summary>One vector width, and the runtime's intrinsics for it.</summary>
internal sealed class VectorKind
{
    /// <summary>Independent vectors worked on side by side: one chain of RK4 stages alone is bound by latency.</summary>
    public const int Interleave = 2;

    private const DynamicallyAccessedMemberTypes Methods = DynamicallyAccessedMemberTypes.PublicMethods;

    [DynamicallyAccessedMembers(Methods)]
    private readonly Type functions;

    private VectorKind(
        int bits, [DynamicallyAccessedMembers(Methods)] Type functions, [DynamicallyAccessedMembers(Methods)] Type type)
    {
        Bits = bits;
        this.functions = functions;
        Type = type;
    }

    public static IReadOnlyList<VectorKind> All { get; } =
    [
        new(512, typeof(Vector512), typeof(Vector512<float>)),
        new(256, typeof(Vector256), typeof(Vector256<float>)),
        new(128, typeof(Vector128), typeof(Vector128<float>)),
    ];

    /// <summary>The widest that this processor accelerates.</summary>
    public static VectorKind Widest { get; } = All[Vector512.IsHardwareAccelerated ? 0 : Vector256.IsHardwareAccelerated ? 1 : 2];

    public int Bits { get; }

    [DynamicallyAccessedMembers(Methods)]
    public Type Type { get; }

    /// <summary>The number of series in a tile, and of floats in a slot.</summary>
    public int TileLanes => Interleave * Bits / 32;

    [RequiresDynamicCode(PartEmitter.Reason)]
    public MethodInfo Method(Operation operation) => operation switch
    {
        Operation.Broadcast => functions.GetMethod("Create", [typeof(float)])!,
        Operation.MultiplyAdd => functions.GetMethod("MultiplyAddEstimate", [Type, Type, Type])!,
        Operation.Round => functions.GetMethod("Round", [Type])!,
        Operation.Add => Operator("op_Addition"),
        Operation.Subtract => Operator("op_Subtraction"),
        Operation.Multiply => Operator("op_Multiply"),
        Operation.Divide => Operator("op_Division"),
        _ => Generic(operation.ToString()),
    };

    private MethodInfo Operator(string name) => Type.GetMethod(name, [Type, Type])!;

    [RequiresDynamicCode(PartEmitter.Reason)]
    [UnconditionalSuppressMessage("Trimming", "IL2060", Justification = "Vector methods ask nothing of their element type.")]
    private MethodInfo Generic(string name) =>
        functions.GetMethods().Single(method => method.Name == name && method.IsGenericMethod).MakeGenericMethod(typeof(float));
}
