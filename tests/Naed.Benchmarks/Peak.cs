using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
namespace Naed.Benchmarks;

/// <summary>The most multiply-adds that one core can do at the kernel's width: twelve independent chains in registers.</summary>
internal static class Peak
{
    public const int Operations = 12 * Rounds;

    private const int Rounds = 2_000_000;

    public static float Run() => VectorKind.Widest.Bits switch
    {
        512 => Chains<Wide>(),
        256 => Chains<Middle>(),
        _ => Chains<Narrow>(),
    };

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static float Chains<T>()
        where T : struct, IChain<T>
    {
        T a = T.Of(1), b = T.Of(2), c = T.Of(3), d = T.Of(4), e = T.Of(5), f = T.Of(6);
        T g = T.Of(7), h = T.Of(8), i = T.Of(9), j = T.Of(10), k = T.Of(11), l = T.Of(12), by = T.Of(0.5f);
        for (int round = 0; round < Rounds; round++)
        {
            (a, b, c, d, e, f) = (a.Next(by), b.Next(by), c.Next(by), d.Next(by), e.Next(by), f.Next(by));
            (g, h, i, j, k, l) = (g.Next(by), h.Next(by), i.Next(by), j.Next(by), k.Next(by), l.Next(by));
        }

        return a.Next(b).Next(c).Next(d).Next(e).Next(f).Next(g).Next(h).Next(i).Next(j).Next(k).Next(l).First;
    }

    private interface IChain<T>
    {
        float First { get; }

        static abstract T Of(float value);

        T Next(T by);
    }

    private readonly record struct Wide(Vector512<float> V) : IChain<Wide>
    {
        public float First => V[0];

        public static Wide Of(float value) => new(Vector512.Create(value));

        public Wide Next(Wide by) => new(Vector512.MultiplyAddEstimate(V, by.V, by.V));
    }

    private readonly record struct Middle(Vector256<float> V) : IChain<Middle>
    {
        public float First => V[0];

        public static Middle Of(float value) => new(Vector256.Create(value));

        public Middle Next(Middle by) => new(Vector256.MultiplyAddEstimate(V, by.V, by.V));
    }

    private readonly record struct Narrow(Vector128<float> V) : IChain<Narrow>
    {
        public float First => V[0];

        public static Narrow Of(float value) => new(Vector128.Create(value));

        public Narrow Next(Narrow by) => new(Vector128.MultiplyAddEstimate(V, by.V, by.V));
    }
}
