using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Naed.Dynamics;

/// <summary>The outputs of wide blocks, written once. The vector loops inline these, and the exports print them.</summary>
/// <remarks>A least distance is kept as the least |v - s|^2 - |s|^2, which is 0 at h = 0.</remarks>
internal static class OutputFormulas<T, TLanes>
    where TLanes : ILanes<T>
{
    [MethodImpl(AggressiveInlining)]
    public static T Ramp(T z, T level) => TLanes.Min(TLanes.Max(TLanes.Subtract(z, level), TLanes.Of(-1)), TLanes.Of(1));

    /// <summary>What turns h2..h8, of this squared size, into a shape.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T ShapeScale(T square) =>
        TLanes.Divide(TLanes.Of(1), TLanes.Subtract(TLanes.Sqrt(square), TLanes.Of(-(float)Filter.ShapeFloor)));

    /// <summary>After one more read, which gave <paramref name="now"/>.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Nearer(T least, T keep, T now) =>
        TLanes.Min(TLanes.MultiplyAdd(least, keep, TLanes.Of(-FilterGroup.Trickle)), now);

    /// <summary>From |v - s|^2, which rounding may have put below 0.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Distance(T square) =>
        TLanes.Sqrt(TLanes.Subtract(TLanes.Max(square, TLanes.Of(0)), TLanes.Of(-(float)(Filter.Blur * Filter.Blur))));
}
