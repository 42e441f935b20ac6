using System.Collections.Concurrent;
using TorchSharp;
using static TorchSharp.torch;

namespace Naed.Modules;

/// <summary>Arithmetic with numbers that is safe on several threads.</summary>
/// <remarks>
/// TorchSharp 0.107 wraps each number, and the 1 in a + b, in a Scalar that nothing keeps alive. A collection on another
/// thread can free it while libtorch still reads it. BannedSymbols.txt keeps those forms out of this library.
/// </remarks>
internal static class Scalars
{
    private static readonly ConcurrentDictionary<double, Scalar> Kept = new();

    /// <summary>For constants only, since each is kept for good.</summary>
#pragma warning disable RS0030
    public static Scalar Constant(double value) => Kept.GetOrAdd(value, number => number);
#pragma warning restore RS0030

    /// <summary>a + scale * b.</summary>
    public static Tensor Plus(this Tensor a, Tensor b, double scale = 1) => a.add(b, Constant(scale));

    public static Tensor Plus(this Tensor a, double b) => a.add(Constant(b), Constant(1));

    /// <summary>a + scale * b * c.</summary>
    public static Tensor PlusProduct(this Tensor a, Tensor b, Tensor c, double scale = 1) => a.addcmul(b, c, Constant(scale));

    /// <summary>a += b.</summary>
    public static Tensor Gain(this Tensor a, Tensor b) => a.add_(b, Constant(1));

    public static Tensor Times(this Tensor a, double b) => a.mul(Constant(b));

    /// <summary>0, 1, ... up to but not including <paramref name="count"/>, as float64.</summary>
    public static Tensor Counting(long count, Device? device = null) =>
        tensor(Enumerable.Range(0, (int)count).Select(i => (double)i).ToArray(), device: device);
}
