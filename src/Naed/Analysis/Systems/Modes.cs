using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using Naed.Basics;
using Naed.Data;
using Naed.Dynamics;
using static Naed.Basics.Digits;

namespace Naed.Analysis;

/// <summary>A real eigenvalue, or a pair, of a simulation that is linearised at rest.</summary>
/// <param name="Root">For each unit of the data's time.</param>
/// <param name="Shares">How much each output shows it.</param>
internal sealed record Mode(Complex Root, double[] Shares)
{
    public double DampingRatio => -Root.Real / Root.Magnitude;

    /// <summary>With a quality factor 1 / (2 zeta) below 1, a response has no peak to speak of.</summary>
    public bool IsResonance => Root.Imaginary > 0 && DampingRatio < 0.5;

    public double Frequency => Root.Magnitude / (2 * Math.PI);

    /// <summary>The mean delay of its response: the time constant, or 2 zeta / omega for a pair.</summary>
    public double Lag => (Root.Imaginary > 0 ? 2 : 1) * Math.Abs(DampingRatio) / Root.Magnitude;
}

/// <summary>The modes of a simulation, and the outputs that show each.</summary>
internal static class Modes
{
    // An output shows a mode if it moves by this share of what the most affected one does, each in its own deviation.
    private const double Visible = 0.2;

    /// <summary>A line for each mode, the slowest first.</summary>
    public static IEnumerable<string> AtRest(Equations equations)
    {
        var (unit, (roots, shapes, _)) = (equations.TimeUnit, Decompose(equations));
        foreach (int j in Distinct(roots))
        {
            var mode = new Mode(roots[j], [.. shapes.Column(j).Select(z => z.Magnitude)]);
            string[] outputs = [.. equations.Labels.Where((_, k) => mode.Shares[k] >= Visible * mode.Shares.Max())];
            string where = equations.Labels.Count > 1 && outputs.Length > 0 ? $", in {Wording.List(outputs)}," : "";
            string pair = $"natural frequency {Significant(unit.PerUnit(mode.Frequency))} {unit.FrequencyName}, " +
                $"damping ratio {Significant(mode.DampingRatio, 3)}";
            yield return $"Near rest{where} " + (
                mode.IsResonance ? $"it oscillates: {pair}"
                : mode.Root.Imaginary > 0 ? $"a well-damped pair of modes decays: {pair}"
                : mode.Root.Real == 0 ? "a mode neither decays nor grows"
                : $"a mode {(mode.Root.Real < 0 ? "decays" : "grows")} with the time constant {Significant(mode.Lag)}");
        }
    }

    /// <summary>
    /// Each mode with its share of each output's variance under these inputs; NaN if the modes are not distinct.
    /// </summary>
    public static Mode[] Along(Equations equations, Signal[] inputs)
    {
        var (own, (roots, shapes, inverse)) = (equations.Simulation!, Decompose(equations));
        var (run, readout) = (new FreeRun(own.System), own.Near(own.Model.Rest).C);
        List<double[]> states = [];
        foreach (var signal in inputs)
        {
            // A nudge, for a system that has no input to move it from rest.
            run.Start(signal, 0, [.. own.Model.Rest.Select(h => h + 1e-3)]);
            for (int t = 1; t < signal.Length && run.Advance() < OutputModel.Limit; t++)
                states.Add([.. run.State]);
        }

        // y_k = sum_j (C V)_kj z_j with z = V^-1 h, and a pair's two terms are conjugate.
        Mode Of(int j)
        {
            Complex[] row = inverse.Row(j).ToArray(),
                z = [.. states.Select(h => row.Select((w, i) => w * h[i]).Aggregate(Complex.Add))];
            double Share(int k)
            {
                double[] y = [.. states.Select(h => h.Select((state, i) => readout[k, i] * state).Sum())];
                return (roots[j].Imaginary > 0 ? 2 : 1) * z.Select(one => (shapes[k, j] * one).Real).Covariance(y) / y.Variance();
            }

            return new(roots[j], [.. equations.Labels.Select((_, k) => Share(k))]);
        }

        return [.. Distinct(roots).Select(Of)];
    }

    private static IEnumerable<int> Distinct(Complex[] roots) =>
        Enumerable.Range(0, roots.Length).Where(j => roots[j].Imaginary >= 0).OrderBy(j => roots[j].Magnitude);

    /// <summary>The eigenvalues, C V and V^-1.</summary>
    private static (Complex[] Roots, Matrix<Complex> Shapes, Matrix<Complex> Inverse) Decompose(Equations equations)
    {
        var near = equations.Simulation!.Near(equations.Simulation.Model.Rest);
        if (!near.IsFinite)
            return ([], null!, null!);
        var evd = (near.A * equations.Preprocessing.TimeScale).Evd(Symmetricity.Asymmetric);
        var (roots, real) = (evd.EigenValues.ToArray(), evd.EigenVectors);

        // The real form has a pair's real and imaginary parts in neighbouring columns.
        var vectors = Matrix<Complex>.Build.Dense(roots.Length, roots.Length, (i, j) =>
            roots[j].Imaginary == 0 ? real[i, j]
                : roots[j].Imaginary > 0 ? new(real[i, j], real[i, j + 1]) : new Complex(real[i, j - 1], -real[i, j]));
        return (roots, near.C.ToComplex() * vectors, vectors.Inverse());
    }
}
