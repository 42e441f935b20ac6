using System.Runtime.CompilerServices;
using Lane = System.Runtime.Intrinsics.Vector512<float>;

namespace Naed.Dynamics;

/// <summary>A value for each of the eight states, in fields that the compiler keeps in registers.</summary>
/// <remarks>In memory they are rows of 16 lanes, of which a narrower register takes a part.</remarks>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal unsafe struct StateLanes<T, TLanes>(T* rows)
    where T : unmanaged
    where TLanes : ILanes<T>
{
    private T h0 = *At(rows, 0), h1 = *At(rows, 1), h2 = *At(rows, 2), h3 = *At(rows, 3);
    private T h4 = *At(rows, 4), h5 = *At(rows, 5), h6 = *At(rows, 6), h7 = *At(rows, 7);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Store(T* to)
    {
        *At(to, 0) = h0;
        *At(to, 1) = h1;
        *At(to, 2) = h2;
        *At(to, 3) = h3;
        *At(to, 4) = h4;
        *At(to, 5) = h5;
        *At(to, 6) = h6;
        *At(to, 7) = h7;
    }

    /// <summary>h += column * scale.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(T* column, T scale)
    {
        h0 = TLanes.MultiplyAdd(*At(column, 0), scale, h0);
        h1 = TLanes.MultiplyAdd(*At(column, 1), scale, h1);
        h2 = TLanes.MultiplyAdd(*At(column, 2), scale, h2);
        h3 = TLanes.MultiplyAdd(*At(column, 3), scale, h3);
        h4 = TLanes.MultiplyAdd(*At(column, 4), scale, h4);
        h5 = TLanes.MultiplyAdd(*At(column, 5), scale, h5);
        h6 = TLanes.MultiplyAdd(*At(column, 6), scale, h6);
        h7 = TLanes.MultiplyAdd(*At(column, 7), scale, h7);
    }

    /// <summary>sum + h . other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly T Dot(T* other, T sum)
    {
        sum = TLanes.MultiplyAdd(h1, *At(other, 1), TLanes.MultiplyAdd(h0, *At(other, 0), sum));
        sum = TLanes.MultiplyAdd(h3, *At(other, 3), TLanes.MultiplyAdd(h2, *At(other, 2), sum));
        sum = TLanes.MultiplyAdd(h5, *At(other, 5), TLanes.MultiplyAdd(h4, *At(other, 4), sum));
        return TLanes.MultiplyAdd(h7, *At(other, 7), TLanes.MultiplyAdd(h6, *At(other, 6), sum));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T* At(T* first, int row) => (T*)((Lane*)first + row);
}
