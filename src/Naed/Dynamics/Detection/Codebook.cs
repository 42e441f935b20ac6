using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Naed.Dynamics;

/// <summary>Stored states, laid across the vector lanes for finding the nearest.</summary>
internal sealed class Codebook
{
    /// <summary>A block's states but the first, which is its mean.</summary>
    public const int Width = Filter.States - 1;

    // [groups, Width]. The last code fills the spare lanes.
    private readonly Vector<float>[] columns;

    /// <param name="codes">[count, Width]</param>
    public Codebook(float[] codes)
    {
        (Codes, Count) = (codes, codes.Length / Width);
        columns = new Vector<float>[(Count + Lanes - 1) / Lanes * Width];
        var cells = MemoryMarshal.Cast<Vector<float>, float>(columns.AsSpan());
        for (int i = 0; i < cells.Length; i++)
            cells[i] = this[Math.Min((i / Lanes / Width * Lanes) + (i % Lanes), Count - 1)][i / Lanes % Width];
    }

    public static Codebook Empty { get; } = new([]);

    public float[] Codes { get; }

    public int Count { get; }

    /// <summary>The places that <see cref="Squares"/> fills.</summary>
    public int Room => columns.Length / Width * Lanes;

    private static int Lanes => Vector<float>.Count;

    public ReadOnlySpan<float> this[int code] => Codes.AsSpan(code * Width, Width);

    /// <summary>The distance from the nearest code.</summary>
    public float Distance(ReadOnlySpan<float> point) => MathF.Sqrt(Squares(point, default));

    public int Nearest(ReadOnlySpan<float> point, Span<float> room) => room.IndexOf(Squares(point, room));

    /// <summary>The least squared distance; and that from each code, if there is room for them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float Squares(ReadOnlySpan<float> point, Span<float> each)
    {
        static Vector<float> Add(Vector<float> sum, Vector<float> difference) =>
            Vector.MultiplyAddEstimate(difference, difference, sum);
        Vector<float> v6 = new(point[6]), v5 = new(point[5]), v4 = new(point[4]), v3 = new(point[3]), v2 = new(point[2]),
            v1 = new(point[1]), v0 = new(point[0]), least = new(float.MaxValue);
        for (int at = 0, first = 0; at < columns.Length; at += Width, first += Lanes)
        {
            var c = columns.AsSpan(at, Width);
            var square = Add(Add(Add(Add(Add(Add(Add(default, c[0] - v0), c[1] - v1), c[2] - v2), c[3] - v3), c[4] - v4),
                c[5] - v5), c[6] - v6);
            least = Vector.MinNative(least, square);
            if (!each.IsEmpty)
                square.CopyTo(each[first..]);
        }

        float result = float.MaxValue;
        for (int lane = 0; lane < Lanes; lane++)
            result = float.MinNative(result, least[lane]);
        return result;
    }
}
