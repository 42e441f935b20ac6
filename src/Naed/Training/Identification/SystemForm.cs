using Naed.Basics;
using Naed.Dynamics;

namespace Naed.Training;

/// <summary>Which coefficients of a system are free, in coordinates that can be read.</summary>
/// <remarks>
/// With p outputs, the first p states are the outputs, and dh_i/dt = h_(i+p) + B x while there is such a state. That costs a
/// linear system nothing. A nonlinear one may need terms in those links too, which is its full form.
/// </remarks>
internal sealed class SystemForm
{
    private readonly Dictionary<int, double> fixedValues = [];
    private readonly int links;

    /// <summary>Holds of a state or term that it lacks are passed over; see <see cref="CheckHolds"/>.</summary>
    public SystemForm(TrainingSet data, IReadOnlyList<Term> terms, int states, IReadOnlyList<HeldCoefficient> held)
    {
        var (preprocessing, outputs) = (data.Preprocessing, data.ScoreCount);
        (Shape, links) = (new(terms, states, data.Inputs, outputs), Math.Max(0, states - outputs));
        for (int index = 0; index < links * Shape.Row; index++)
        {
            if (index % Shape.Row < terms.Count && !Shape.IsNonlinear(index))
                fixedValues[index] = terms[index % Shape.Row].Equals(Term.Linear((index / Shape.Row) + outputs)) ? 1 : 0;
        }

        for (int k = 0; k < Math.Min(outputs, states); k++)
        {
            foreach (int column in Enumerable.Range(0, states).Append(states + data.Inputs))
                fixedValues[Shape.Readout(k, column)] = column == k ? 1 : 0;
        }

        // An input that never changes is the constant again.
        var range = preprocessing.KnownRange;
        foreach (int i in Enumerable
                .Range(0, data.Inputs)
                .Where(i => range.Lowest[i % range.Lowest.Length] == range.Highest[i % range.Lowest.Length]))
        {
            var entries = Enumerable.Range(0, states).Select(state => Shape.Rate(state, terms.Count + i));
            foreach (int index in entries.Concat(Enumerable.Range(0, outputs).Select(k => Shape.Readout(k, states + i))))
                fixedValues[index] = 0;
        }

        var units = new SystemUnits(preprocessing, ((NumberObjective)data.Objective).Scalings);
        List<string> columns = units.Names(terms), numbered = [.. preprocessing.InputNames()];
        List<string> equations = [.. Enumerable.Range(1, states).Select(i => $"h{i}")];
        foreach (var hold in held)
        {
            int state = equations.IndexOf(hold.Equation);
            int column = numbered.IndexOf(hold.Term) is >= 0 and int input ? terms.Count + input : columns.IndexOf(hold.Term);
            if (state >= 0 && column >= 0)
            {
                fixedValues[Shape.Rate(state, column)] = hold.Value / units.OfRate(terms, state, column);
            }
            else
            {
                CheckHolds = () =>
                    Wording.Find(
                        state < 0 ? equations : columns, state < 0 ? hold.Equation : hold.Term, state < 0 ? "equation" : "term");
            }

            if (hold.Block is not (null or 1) || !double.IsFinite(hold.Value))
            {
                throw new InputException(
                    $"The hold of {hold.Equation}:{hold.Term} needs a finite value, and no block but 1. Correct it.");
            }
        }
    }

    public SystemShape Shape { get; }

    /// <summary>Throws; null if every hold has its coefficient here.</summary>
    public Action? CheckHolds { get; }

    public bool HasFullForm => Free(full: true).Length > Free(full: false).Length;

    public int[] Free(bool full) =>
        [
            .. Enumerable
                .Range(0, Shape.Count)
                .Where(index =>
                    !fixedValues.ContainsKey(index) && (full || index >= links * Shape.Row || !Shape.IsNonlinear(index))),
        ];

    /// <summary>
    /// A linear system whose roots all have the size <paramref name="rate"/>; pairs of them have this damping ratio.
    /// </summary>
    public SystemFit Oscillator(double rate, double damping)
    {
        double[] theta = new double[Shape.Count];
        for (int last = links, p = Shape.Outputs; last < Shape.States; last++)
        {
            // The chain that ends here has the characteristic polynomial of its order.
            double[] polynomial = [1];
            for (int left = (last / p) + 1; left > 0; left -= 2)
            {
                double[] factor = left == 1 ? [rate, 1] : [rate * rate, 2 * damping * rate, 1];
                polynomial = (new MathNet.Numerics.Polynomial(polynomial) * new MathNet.Numerics.Polynomial(factor)).Coefficients;
            }

            for (int order = 0; order <= last / p; order++)
                theta[Shape.Rate(last, Shape.Terms.ToList().IndexOf(Term.Linear((last % p) + (order * p))))] = -polynomial[order];
        }

        return Fixed(theta);
    }

    /// <summary>A system of as many states, in this dictionary. Its other terms start at zero.</summary>
    public SystemFit Embed(SystemFit smaller)
    {
        double[] theta = new double[Shape.Count];
        var (from, terms) = (smaller.Shape, Shape.Terms.ToList());
        for (int index = 0; index < from.Readout(0, 0); index++)
        {
            var (state, column) = Math.DivRem(index, from.Row);
            theta[
                Shape.Rate(state, column < from.Terms.Count ? terms.IndexOf(from.Terms[column]) : column + Shape.Row - from.Row)
            ] = smaller.Theta[index];
        }

        smaller.Theta.AsSpan(from.Readout(0, 0)).CopyTo(theta.AsSpan(Shape.Readout(0, 0)));
        return Fixed(theta);
    }

    private SystemFit Fixed(double[] theta)
    {
        foreach (var (index, value) in fixedValues)
            theta[index] = value;
        return new(Shape, theta, Free(full: false));
    }
}
