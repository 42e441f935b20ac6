using Naed.Dynamics;

namespace Naed.Export;

/// <summary>
/// The columns Xi of a simulation as source text of the scaled variables v, which C and Python spell nearly alike.
/// </summary>
/// <param name="system">The system.</param>
/// <param name="number">Spells a constant.</param>
/// <param name="function">Spells a function, <c>pow</c> and <c>spline</c> among them.</param>
internal sealed class SystemProgram(StateSpace system, Func<double, string> number, Func<string, string> function)
{
    /// <summary>The samples that are kept for the dead times: enough for twice the rate of the training data.</summary>
    public static int History(StateSpace system) =>
        2 + (int)Math.Ceiling(2 * system.Delays.Max() / system.Units.Preprocessing.Step) + Math.Sign(system.Delays.Max());

    public IEnumerable<string> Columns(Func<int, string> splineArguments)
    {
        string Of(CurveKind kind, int k)
        {
            var z = system.Rows[system.ProjectionRow(k)].Select((weight, j) => weight * (j == 0 ? 1 : Expr.Variable(j - 1)))
                .Aggregate((a, b) => a + b);
            return kind == CurveKind.Spline
                ? $"{function("spline")}({splineArguments(k)}, {Text(z)})"
                : Text(Curve.Formula(kind, z));
        }

        return
        [
            number(1),
            .. system.Units.Variables.Select((_, v) => Text(Expr.Variable(v))),
            .. system.Terms.Select(term =>
                Scaled(term.Formula) is var (factor, formula) ? Text(factor / term.Size * formula) : ""),
            .. system.Curves.Select(Of),
        ];
    }

    private string Text(Expr formula) => formula.Format(
        v => $"v[{v}]",
        number,
        operation => function(Expr.NameOf(operation)),
        (operand, exponent) => exponent is 2 or 3 ? $"({string.Join('*', Enumerable.Repeat(operand, (int)exponent))})"
            : $"{function("pow")}({operand}, {number(exponent)})");

    // The units are drawn out of products, since their powers may leave the range of single precision.
    private (double Factor, Expr Formula) Scaled(Expr e)
    {
        if (e.Left is null)
            return (e.Operator == Operator.Variable ? system.Units.Variables[(int)e.Value] : 1, e);
        var ((a, left), (b, right)) = (Scaled(e.Left), Scaled(e.Right ?? 1));
        return e.Operator switch
        {
            Operator.Multiply => (a * b, left * right),
            Operator.Divide => (a / b, left / right),
            Operator.Power => (Math.Pow(a, e.Value), left.Raised(e.Value)),
            Operator.Abs or Operator.Sqrt => (Expr.Apply(e.Operator, a, 0), left.Call(e.Operator)),
            _ => (1, e with { Left = a * left, Right = e.Right is null ? null : b * right }),
        };
    }
}
