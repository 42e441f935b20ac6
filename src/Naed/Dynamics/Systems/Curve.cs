using System.Runtime.CompilerServices;

namespace Naed.Dynamics;

/// <summary>The function of a projection z that a curve is. All but the first have no coefficients.</summary>
internal enum CurveKind
{
    Spline,
    Abs,
    Square,
    Cube,
    Tanh,
    Sat,
    Sin,
    Exp,
}

/// <summary>Curves. A spline is the quadratic B-spline with even knots from -1 to 1, and goes on straight beyond them.</summary>
internal static class Curve
{
    /// <summary>The three basis functions that are not zero at z begin with that of <c>First</c>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (double Value, double Slope, int First, double B0, double B1, double B2) Spline(double[] c, double z)
    {
        int parts = c.Length - 2;
        double at = (z + 1) * 0.5 * parts, inside = at > 0 ? (at < parts ? at : parts) : 0, beyond = at - inside;
        int first = Math.Min(double.ConvertToIntegerNative<int>(inside), parts - 1);
        double s = inside - first, r = 1 - s;
        double b0 = r * ((0.5 * r) - beyond), b2 = s * ((0.5 * s) + beyond), b1 = 1 - b0 - b2;
        double c0 = c[first], c1 = c[first + 1], c2 = c[first + 2];
        return ((b0 * c0) + (b1 * c1) + (b2 * c2), ((r * (c1 - c0)) + (s * (c2 - c1))) * 0.5 * parts, first, b0, b1, b2);
    }

    public static (double Value, double Slope) At(CurveKind kind, double[] spline, double z) =>
        kind == CurveKind.Spline && Spline(spline, z) is var point ? (point.Value, point.Slope) : Named(kind, z);

    /// <summary>The z that a coefficient has most say at.</summary>
    public static double Knot(int index, int count) => (((2.0 * index) - 1) / (count - 2)) - 1;

    public static (double Value, double Slope) Named(CurveKind kind, double z) => kind switch
    {
        CurveKind.Abs => (Math.Abs(z), z > 0 ? 1 : -1),
        CurveKind.Square => (z * z, 2 * z),
        CurveKind.Cube => (z * z * z, 3 * z * z),
        CurveKind.Tanh when Math.Tanh(z) is var value => (value, 1 - (value * value)),
        CurveKind.Sat => (Math.Clamp(z, -1, 1), Math.Abs(z) < 1 ? 1 : 0),
        CurveKind.Sin => Math.SinCos(z),
        _ => (Math.Exp(z), Math.Exp(z)),
    };

    /// <summary>The k for which f(a z) = a^k f(z) if a is positive; 0 if there is none.</summary>
    public static int Homogeneity(CurveKind kind) =>
        kind switch { CurveKind.Abs => 1, CurveKind.Square => 2, CurveKind.Cube => 3, _ => 0 };

    /// <summary>Of a named curve.</summary>
    public static Expr Formula(CurveKind kind, Expr z) =>
        Homogeneity(kind) > 1 ? z.Raised(Homogeneity(kind)) : z.Call(Enum.Parse<Operator>($"{kind}"));
}
