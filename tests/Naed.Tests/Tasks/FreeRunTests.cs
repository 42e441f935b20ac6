namespace Naed.Tests;

/// <summary>The quick field and its vectorised derivatives, against the plain form and finite differences.</summary>
public class FreeRunTests
{
    private const string Formulas =
        "sin(h1)*u,abs(h2)*h2,tanh(h2/0.7)-1,sqrt(h1+9),exp(-h1^2)/(2+u^2),log(9+h2)*cos(h1),sat(h1/9)";

    [Theory]
    [InlineData("Spline")]
    [InlineData("Cube")]
    [InlineData("Tanh")]
    [InlineData("Sin")]
    public void The_derivatives_by_states_coefficients_projections_splines_and_delays_are_exact(string kind)
    {
        var (model, interval) = Random(Enum.Parse<CurveKind>(kind));
        Entry[] all = [.. model.Entries];
        double Half(int i, double by)
        {
            var moved = model.Copy();
            if (i >= 2)
                moved[all[i - 2]] += by;
            return interval.Simulate(new(moved), [0.3 + (i == 0 ? by : 0), -0.2 + (i == 1 ? by : 0)]).Sum / 2;
        }

        var normal = new Gram(3 + all.Length);
        interval.Simulate(new(model, all), [0.3, -0.2], normal);
        Close.Relative(1e-6, Enumerable.Range(0, 2 + all.Length)
            .Select(i => (Half(i, 1e-6) - Half(i, -1e-6)) / 2e-6), normal.ToArray()[1..normal.Size]);

        var field = new SystemField(model, null);
        double[] point = [0.4, -1.7, 0.6];
        point.CopyTo(field.Values, 1);
        field.Evaluate();
        Close.Within(1e-12, Linearisation.At(model, point).Sums, field.Sums[..3]);
    }

    [Theory]
    [InlineData(1, 3)]
    [InlineData(9, 33)]
    [InlineData(21, 70)]
    public void A_Gram_matrix_is_the_plain_sum(int size, int count)
    {
        var (rng, gram) = (new Rng(size), new Gram(size));
        double[][] rows =
            [.. Enumerable.Range(0, count).Select(_ => Enumerable.Range(0, size).Select(_ => rng.Normal()).ToArray())];
        Array.ForEach(rows, row => row.CopyTo(gram.Next()));
        Close.Within(
            1e-12, Enumerable.Range(0, size * size).Select(i => rows.Sum(row => row[i / size] * row[i % size])), gram.ToArray());
    }

    [Theory]
    [InlineData("-h1^2", -4)]
    [InlineData("h1 - (h2 - 1)", 0)]
    [InlineData("h2/h1/2*4", 3)]
    [InlineData("2 h1**-1 + -3*h2", -8)]
    [InlineData("(-h1)^2 / (h1*h2)", 2.0 / 3)]
    public void A_formula_has_the_usual_precedence_and_is_read_back(string text, double value)
    {
        static Expr Read(string own) => ExprParser.Parse(own, name => Array.IndexOf(["h1", "h2"], name));
        Close.Within(1e-12, [value, value], [Read(text).At([2, 3]), Read(Read(text).Format(v => $"h{v + 1}")).At([2, 3])]);
    }

    private static (StateSpace, ShootingInterval) Random(CurveKind kind)
    {
        var (data, rng) = (Recordings.Duffing(), new Rng(0));
        var set = ModelPlan.For(new(), data.Task).Prepare(data, NumberObjective.For(data, 0));
        var units = SystemUnits.OfChains(set.Preprocessing, ((NumberObjective)set.Objective).Scalings, 2, centred: true);
        var model = new SystemFit(StateSpace.Zero(units), [])
            .WithTerms([.. Formulas.Split(',').Select(text => SystemTerm.Of(ExprParser.Parse(text, units.Find), units, 2))])
            .Model.WithCurve([0, 1, 1, 1], new double[kind == CurveKind.Spline ? 7 : 0]) with
        { Curves = [kind] };
        foreach (var entry in model.Entries)
            model[entry] += rng.Uniform(-0.1, 0.1) - (entry.Row < 2 && entry.Column == 1 + entry.Row ? 1 : 0);
        model.Delays[0] = 0.4321;
        return (model, new(set[0], set.TargetOf(0), 2, 90));
    }
}
