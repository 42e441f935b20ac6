using MathNet.Numerics.LinearAlgebra;
using static Naed.Basics.Digits;

namespace Naed.Analysis;

/// <summary>The frequencies and damping of a simulation, in words.</summary>
internal static class Modes
{
    /// <summary>A line for each real eigenvalue or pair of the equation linearised at rest, the slowest first.</summary>
    public static IEnumerable<string> AtRest(Equations equations)
    {
        var unit = equations.TimeUnit;
        foreach (var root in Roots(equations))
        {
            yield return root.Imaginary > 0
                ? $"Near rest it oscillates: natural frequency {Significant(unit.PerUnit(root.Magnitude / (2 * Math.PI)))} " +
                    $"{unit.FrequencyName}, "
                    + $"damping ratio {Significant(-root.Real / root.Magnitude, 3)}"
            : root.Real == 0 ? "Near rest a mode neither decays nor grows"
            : $"Near rest a mode {(root.Real < 0 ? "decays" : "grows")} with the time constant {Significant(1 / root.Magnitude)}";
        }
    }

    public static IEnumerable<System.Numerics.Complex> Roots(Equations equations) =>
        new VectorField(equations, equations.Parts[0])
            .Jacobian(CreateVector.Dense<double>([.. equations.Bank.Rest!]))
            .Evd()
            .EigenValues.Where(root => root.Imaginary >= 0)
            .OrderBy(root => root.Magnitude);
}
