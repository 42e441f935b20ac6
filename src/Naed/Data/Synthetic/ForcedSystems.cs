using Naed.Basics;

using Vector = (double A, double B, double C);

namespace Naed.Data;

/// <summary>du/dt = Field(u, x) in up to three variables, solved by RK4 in this many steps.</summary>
internal sealed record ForcedSystem(Vector Start, int Steps, Func<Vector, double, Vector> Field)
{
    public double[] FinalState(Func<double, double> x)
    {
        static Vector Along(Vector u, double by, Vector k) => (u.A + (by * k.A), u.B + (by * k.B), u.C + (by * k.C));
        double dt = ForcedSystems.Duration / Steps, start = x(0);
        var u = Start;
        for (int step = 0; step < Steps; step++)
        {
            double middle = x((step + 0.5) * dt), end = x((step + 1) * dt);
            var k1 = Field(u, start);
            var k2 = Field(Along(u, dt / 2, k1), middle);
            var k3 = Field(Along(u, dt / 2, k2), middle);
            var k4 = Field(Along(u, dt, k3), end);
            (u, start) = (Along(Along(u, dt / 6, Along(k1, 1, k4)), dt / 3, Along(k2, 1, k3)), end);
        }

        return [u.A, u.B, u.C];
    }
}

/// <summary>The paper's ordinary differential equations, with the corrections in docs/method.md.</summary>
internal static class ForcedSystems
{
    public const double Duration = 10;

    /// <summary>u'' + 0.2 u' + u = x.</summary>
    public static ForcedSystem Oscillator { get; } = new(default, 200, (u, x) => (u.B, x - (0.2 * u.B) - u.A, 0));

    /// <summary>u'' - 0.3 (1 - u^2) u' + u = x.</summary>
    public static ForcedSystem VanDerPol { get; } =
        new(default, 400, (u, x) => (u.B, x + (0.3 * (1 - (u.A * u.A)) * u.B) - u.A, 0));

    /// <summary>sigma = 5, rho = 10, beta = 1.3, forced in the first variable.</summary>
    public static ForcedSystem Lorenz { get; } =
        new((1, 1, 1), 1000, (u, x) => ((5 * (u.B - u.A)) + x, (u.A * (10 - u.C)) - u.B, (u.A * u.B) - (1.3 * u.C)));

    /// <summary>
    /// u1' = 0.8 u1 - 0.1 x u1 u2 and u2' = 0.01 x u1 u2 - 1.1 u2, in logarithms, since both span many decades.
    /// </summary>
    public static ForcedSystem LogLotkaVolterra { get; } =
        new((Math.Log(5), Math.Log(4), 0), 1000, (v, x) =>
            (0.8 - (0.1 * x * Math.Exp(v.B)), (0.01 * x * Math.Exp(v.A)) - 1.1, 0));
}

/// <summary>A1 sin(W1 t) + A2 sin(W2 t).</summary>
internal sealed record Sines(double A1, double W1, double A2, double W2)
{
    /// <summary>All four numbers are normal with this deviation; the amplitude then multiplies the sum.</summary>
    public static Sines Draw(Rng rng, double deviation, double amplitude) =>
        new(
            amplitude * deviation * rng.Normal(),
            deviation * rng.Normal(),
            amplitude * deviation * rng.Normal(),
            deviation * rng.Normal());

    public double At(double t) => (A1 * Math.Sin(W1 * t)) + (A2 * Math.Sin(W2 * t));

    public double Slope(double t) => (A1 * W1 * Math.Cos(W1 * t)) + (A2 * W2 * Math.Cos(W2 * t));
}
