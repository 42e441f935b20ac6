namespace Naed;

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
