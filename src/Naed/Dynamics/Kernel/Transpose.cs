using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Naed.Dynamics;

/// <summary>Between rows, one for each series, and slots, which hold one number of every series of a tile.</summary>
internal static unsafe class Transpose
{
    /// <summary>slots[k * slotStride + lane] = rows[lane * rowStride + k * spacing].</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void ToLanes(float* rows, long rowStride, int lanes, int count, float* slots, long slotStride, int spacing = 1)
    {
        var (wholeLanes, wholeCount) = Sse.IsSupported && spacing == 1 ? (lanes & ~3, count & ~3) : (0, 0);
        for (int lane = 0; lane < wholeLanes; lane += 4)
        {
            for (int k = 0; k < wholeCount; k += 4)
                FourByFour(rows + (lane * rowStride) + k, rowStride, slots + (k * slotStride) + lane, slotStride);
        }

        for (int lane = 0; lane < lanes; lane++, rows += rowStride)
        {
            for (long k = lane < wholeLanes ? wholeCount : 0; k < count; k++)
                slots[(k * slotStride) + lane] = rows[k * spacing];
        }
    }

    /// <summary>rows[lane * rowStride + k] = slots[k * slotStride + lane]: the same transposition, the other way.</summary>
    public static void FromLanes(float* rows, long rowStride, int lanes, int count, float* slots, long slotStride) =>
        ToLanes(slots, slotStride, count, lanes, rows, rowStride);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static float SumLanes(float* slot, int lanes)
    {
        var sum = Vector128<float>.Zero;
        for (int lane = 0; lane < lanes; lane += 4)
            sum += Vector128.Load(slot + lane);
        return Vector128.Sum(sum);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void FourByFour(float* from, long fromStride, float* to, long toStride)
    {
        Vector128<float> a = Vector128.Load(from), b = Vector128.Load(from + fromStride);
        Vector128<float> c = Vector128.Load(from + (2 * fromStride)), d = Vector128.Load(from + (3 * fromStride));
        Vector128<float> abLow = Sse.UnpackLow(a, b), abHigh = Sse.UnpackHigh(a, b);
        Vector128<float> cdLow = Sse.UnpackLow(c, d), cdHigh = Sse.UnpackHigh(c, d);
        Sse.MoveLowToHigh(abLow, cdLow).Store(to);
        Sse.MoveHighToLow(cdLow, abLow).Store(to + toStride);
        Sse.MoveLowToHigh(abHigh, cdHigh).Store(to + (2 * toStride));
        Sse.MoveHighToLow(cdHigh, abHigh).Store(to + (3 * toStride));
    }
}
