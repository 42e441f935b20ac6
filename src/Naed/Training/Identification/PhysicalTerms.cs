using Naed.Basics;
using Naed.Dynamics;

namespace Naed.Training;

/// <summary>The dictionary that a search over chains of states draws on, and what each term costs.</summary>
internal static class PhysicalTerms
{
    // Of all last equations together. The degree falls until they have no more.
    private const int MostCoefficients = 180;

    // Friction turns within these shares of a typical speed.
    private static readonly double[] FrictionWidths = [0.1, 0.02];

    /// <summary>
    /// Powers, sines of what may be an angle, friction and drag on rates, roots of levels, and products with inputs.
    /// </summary>
    /// <param name="model">The chains.</param>
    /// <param name="inputs">Those that change.</param>
    /// <param name="runs">The variables along the data.</param>
    public static IEnumerable<SystemTerm> For(StateSpace model, int[] inputs, double[][][] runs)
    {
        var (units, m, p) = (model.Units, model.States, model.Outputs);
        List<SystemTerm> terms = [];
        void Add(Expr formula, double size) => terms.Add(SystemTerm.Of(formula, units, size));
        for (int i = 0; i < m; i++)
        {
            var (h, unit) = (Expr.Variable(i), units.States[i]);
            double[] values = [.. runs.SelectMany(run => run).Select(point => point[i] * unit).DefaultIfEmpty()];
            double jump =
                runs.SelectMany(run => run.Zip(run.Skip(1), (a, b) => Math.Abs(b[i] - a[i]) * unit)).DefaultIfEmpty().Max();

            // Over a small range a sine is a polynomial, and in large jumps it is noise.
            foreach (var wave in i < p && values.Max() - values.Min() > 0.3 && jump < 1
                ? [Operator.Sin, Operator.Cos]
                : Array.Empty<Operator>())
            {
                Add(h.Call(wave), 1);
            }

            if (i < p && values.Min() > 0 && inputs.Length > 0)
                Add(h.Call(Operator.Sqrt), Math.Sqrt(unit));
            if (i >= p)
            {
                Add(h.Call(Operator.Abs) * h, unit * unit);
                double speed = Math.Sqrt(values.Average(value => value * value)) + double.Epsilon;
                Array.ForEach(FrictionWidths, width =>
                    Add((h / Digits.Round(Math.Max(width * speed, 1e-6 * unit), 1)).Call(Operator.Tanh), 1));
            }

            foreach (int c in p * m * inputs.Length <= MostCoefficients / 2 ? inputs : [])
                Add(h * Expr.Variable(m + c), unit * units.Variables[m + c]);
        }

        foreach (int c in inputs)
            Add(Expr.Variable(m + c).Raised(2), Math.Pow(units.Variables[m + c], 2));
        int degree = Enumerable.Range(1, 3)
            .LastOrDefault(
                own => Math.Min(m, p) * MathNet.Numerics.SpecialFunctions.Binomial(m + own, own) <= MostCoefficients, 1);
        return [.. Terms.Polynomial(m, degree).Where(SystemTerm.IsNonlinear).Select(term => SystemTerm.Of(term, units)),
            .. terms];
    }

    /// <summary>Against a linear term's 1. Of two terms that fit alike, the plainer is taken.</summary>
    public static double Price(StateSpace model, int column)
    {
        static double Operations(Expr? e) => e?.Left is null ? 0
            : (e.Operator == Operator.Power ? Math.Abs(e.Value - 1) : e.Operator >= Operator.Sin ? 2 : 1) + Operations(e.Left) +
                Operations(e.Right);
        return column < model.FirstTerm || column >= model.FirstCurve
            ? 1
            : 1 + (0.15 * Math.Min(4, Operations(model.Terms[column - model.FirstTerm].Formula)));
    }
}
