using Naed.Basics;

namespace Naed.Dynamics;

/// <summary>A nonlinear term of a simulation. Its column holds Formula / Size.</summary>
/// <param name="Name">As it is printed.</param>
/// <param name="Formula">Of the states and inputs in the data's units.</param>
/// <param name="Size">A typical value.</param>
internal sealed record SystemTerm(string Name, Expr Formula, double Size)
{
    public (int Variable, Expr Slope)[] Partials { get; } = [.. Formula.Variables.Select(v => (v, Formula.Derivative(v)))];

    public static SystemTerm Of(Expr formula, SystemUnits units, double size) =>
        new(formula.Format(v => units.Names[v]), formula, size);

    /// <summary>
    /// A term of a built-in dictionary over the scaled states. Its powers are printed without their factorials.
    /// </summary>
    public static SystemTerm Of(Term term, SystemUnits units)
    {
        (string Name, Expr Formula, double Size) Part(Factor factor)
        {
            var (h, name, unit) =
                (Expr.Variable(factor.Coordinate), units.Names[factor.Coordinate], units.States[factor.Coordinate]);
            var (p, wave) = (factor.Parameter, factor.Kind == FactorKind.Cos ? Operator.Cos : Operator.Sin);
            return factor.Kind == FactorKind.Power
                ? (p > 1 ? $"{name}^{p}" : name, h.Raised(p), Math.Pow(unit, p) * Factor.Factorial((int)p))
                : ($"{Expr.NameOf(wave)}({Digits.Significant(Math.PI * p / unit, 7)} {name})", (Math.PI * p / unit * h)
                    .Call(wave), 1);
        }

        var (name, formula, size) =
            term.Factors.Select(Part).Aggregate((a, b) => ($"{a.Name}*{b.Name}", a.Formula * b.Formula, a.Size * b.Size));
        return new(name, formula, size);
    }

    public static bool IsNonlinear(Term term) => term.Factors is not ([] or [{ Kind: FactorKind.Power, Parameter: 1 }]);
}
