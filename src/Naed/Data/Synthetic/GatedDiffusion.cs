using Naed.Basics;

namespace Naed.Data;

/// <summary>
/// u_t = kappa u_zz on [0, 1] for one unit of time. The left end reflects; the right absorbs while the gate is open.
/// </summary>
internal static class GatedDiffusion
{
    public const string Name = "gated-diffusion";
    public const double Kappa = 0.38;

    private const int Cells = 20;

    /// <summary>The gate starts shut, and switches at up to ten random times. The label says whether half of u is left.</summary>
    public static (Func<double, double> Signal, string Label) Draw(Rng rng)
    {
        double[] switches = [.. Enumerable.Range(0, rng.Below(11)).Select(_ => rng.Uniform()).Order()];
        return (t => switches.Count(moment => moment <= t) % 2, Survival(switches) < 0.5 ? "escaped" : "survived");
    }

    /// <summary>The integral of u at the end, by explicit finite volumes with kappa dt / dz^2 at most 1/4.</summary>
    public static double Survival(double[] switches)
    {
        // A narrow Gaussian about the middle, of deviation 0.1, with total 1
        double[] u = [.. Enumerable.Range(0, Cells).Select(i => Math.Exp(-Math.Pow(((i + 0.5) / Cells) - 0.5, 2) / 0.02))];
        double total = u.Sum();
        double[] moments = [0, .. switches, 1];
        for (int period = 0; period + 1 < moments.Length; period++)
        {
            double spread = Kappa * (moments[period + 1] - moments[period]) * Cells * Cells;
            int steps = (int)Math.Ceiling(4 * spread);
            for (int step = 0; step < steps; step++)
            {
                // Beyond each end lies a mirror image of the last cell, negated at an open gate.
                double left = u[0], beyond = period % 2 == 1 ? -u[^1] : u[^1];
                for (int i = 0; i < Cells; i++)
                    (left, u[i]) = (u[i], u[i] + (spread / steps * (left - (2 * u[i]) + (i + 1 < Cells ? u[i + 1] : beyond))));
            }
        }

        return u.Sum() / total;
    }
}
