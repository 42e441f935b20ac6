namespace Naed;

/// <summary>The paper's synthetic data sets.</summary>
public static class SyntheticData
{
    private const double Duration = 10;
    private const int Samples = 101;

    /// <summary>
    /// 8,000 and 2,000 signals x = A1 sin(a1 t) + A2 sin(a2 t), with A and a standard normal, labelled by the sign of u(10)
    /// where u'' + 0.2 u' + u = x and u(0) = u'(0) = 0.
    /// </summary>
    public static (SeriesSet Train, SeriesSet Test) Oscillator(int seed = 0)
    {
        var rng = new Rng(seed);
        double[] times = [.. Enumerable.Range(0, Samples).Select(t => t * Duration / (Samples - 1))];
        Series Draw(int index)
        {
            double a1 = rng.Normal(), w1 = rng.Normal(), a2 = rng.Normal(), w2 = rng.Normal();
            double Force(double t) => (a1 * Math.Sin(w1 * t)) + (a2 * Math.Sin(w2 * t));
            return new Series(times, [.. times.Select(Force)], 1, FinalPosition(Force) > 0 ? "positive" : "negative");
        }

        return (new SeriesSet(Enumerable.Range(0, 8000).Select(Draw)), new SeriesSet(Enumerable.Range(0, 2000).Select(Draw)));
    }

    // RK4 on (u, v = u')
    internal static double FinalPosition(Func<double, double> force)
    {
        const int Steps = 200;
        const double Dt = Duration / Steps;
        double u = 0, v = 0, start = force(0);
        for (int step = 0; step < Steps; step++)
        {
            double middle = force((step + 0.5) * Dt), end = force((step + 1) * Dt);
            (double U, double V) Slope(double x, double by, (double U, double V) k) =>
                (v + (by * k.V), x - (0.2 * (v + (by * k.V))) - (u + (by * k.U)));
            var k1 = Slope(start, 0, default);
            var k2 = Slope(middle, Dt / 2, k1);
            var k3 = Slope(middle, Dt / 2, k2);
            var k4 = Slope(end, Dt, k3);
            u += Dt / 6 * (k1.U + (2 * (k2.U + k3.U)) + k4.U);
            v += Dt / 6 * (k1.V + (2 * (k2.V + k3.V)) + k4.V);
            start = end;
        }

        return u;
    }
}
