using MathNet.Numerics.LinearAlgebra;
using Naed.Dynamics;

namespace Naed.Training;

/// <summary>
/// Changes the coordinates of a system without terms to those in which the fewest entries are free, and can be read.
/// </summary>
/// <remarks>
/// In chains, with p outputs, the first p states are the outputs, and dh_i/dt = h_(i+p) while there is such a state. In modes,
/// each block of one or two states is such a chain for its part of one output. Inputs and curves may enter anywhere.
/// </remarks>
internal static class CanonicalForm
{
    private const double WorstCondition = 1e9;

    /// <summary>Chains for few states, and else modes, which are better conditioned. Null if a mode is not seen.</summary>
    /// <param name="fit">The system.</param>
    /// <param name="data">What it is fitted on.</param>
    /// <param name="seen">For each output, the row that stands for it; by default its own.</param>
    public static SystemFit? Of(SystemFit fit, ShootingData data, int[]? seen = null) =>
        (fit.Model.States <= Math.Max(2, fit.Model.Outputs) ? Chains(fit, data, fit.Model.Units.Centred, seen) : null)
            ?? Modal(fit, data, seen);

    /// <summary>The chains with nothing in their last equations, which are all that a physical term enters.</summary>
    public static SystemFit Empty(ShootingData data, int states, bool centred)
    {
        var model = StateSpace.Zero(data.Chains(states, centred));
        int p = model.Outputs;
        for (int i = 0; i + p < states; i++)
            model.Rows[i][1 + i + p] = 1;
        for (int k = 0; k < Math.Min(p, states); k++)
        {
            (model.Rows[states + k][0], model.Rows[states + k][1 + k]) =
                (centred ? 0 : -data.Outputs[k].Centre / data.Outputs[k].Scale, model.Units.States[k] / data.Outputs[k].Scale);
        }

        data.Constraints.Delays.Select(delay => delay ?? 0).ToArray().CopyTo(model.Delays, 0);
        return new(model, []) { IsPhysical = true };
    }

    public static IEnumerable<int> LastRows(StateSpace model) => Enumerable.Range(0, model.States).TakeLast(model.Outputs);

    /// <summary>The linear entries that chains leave free.</summary>
    public static IEnumerable<Entry> FreeInChains(StateSpace model, ShootingData data) =>
        from row in Enumerable.Range(0, model.Sums)
        let whole = row < model.States ? row + model.Outputs >= model.States : row >= 2 * model.States
        from column in Enumerable.Range(0, whole ? model.FirstInput : 0).Concat(data.Inputs.Select(c => model.FirstInput + c))
        select new Entry(row, column);

    public static SystemFit? Chains(SystemFit fit, ShootingData data, bool centred, int[]? seen = null)
    {
        var (old, empty) = (fit.Model.Copy(), Empty(data, fit.Model.States, centred).Model);
        var (m, p, a) = (old.States, old.Outputs, old.A);
        foreach (double[] row in Consumers(old))
        {
            row[0] -= empty.Units.InputShifts.Select((shift, c) => (shift - old.Units.InputShifts[c]) * row[old.FirstInput + c])
                .Sum();
        }

        // h_k = (y_k - b) / c, where the chains read y_k = c h_k + b; and then the rate of each state without inputs and curves.
        var (change, shift) = (Matrix<double>.Build.Dense(m, m), Vector<double>.Build.Dense(m));
        for (int i = 0; i < m; i++)
        {
            double[] row = i < p ? old.Rows[seen?[i] ?? m + i] : [], wanted = i < p ? empty.Rows[m + i] : [];
            change.SetRow(i, i < p ? CreateVector.Dense(row[1..(1 + m)]) / wanted[1 + i] : change.Row(i - p) * a);
            shift[i] = i < p ? (row[0] - wanted[0]) / wanted[1 + i] : change.Row(i - p) * Constants(old);
        }

        Entry Seen(Entry entry) => entry.Row >= m && seen is not null ? entry with { Row = seen[entry.Row - m] } : entry;
        var free = FreeInChains(old, data).ToHashSet();
        var known = from row in Enumerable.Range(0, old.Sums)
                    from column in Enumerable.Range(0, old.FirstInput)
                    let entry = new Entry(row, column)
                    where !free.Contains(entry)
                    select (Seen(entry), empty[entry]);
        return Changed(fit with { Model = old }, data, change, shift, empty.Units, [.. known]);
    }

    private static SystemFit? Modal(SystemFit fit, ShootingData data, int[]? seen)
    {
        var (old, m, a) = (fit.Model, fit.Model.States, fit.Model.A);
        var evd = a.Evd(Symmetricity.Asymmetric);
        var (roots, vectors, inverse) = (evd.EigenValues, evd.EigenVectors, evd.EigenVectors.Inverse());
        int[] rows = seen ?? [.. Enumerable.Range(m, old.Outputs)];

        // Two real modes in one block may become a pair. Several outputs may each see only one of them.
        var blocks = Enumerable.Range(0, m).Where(j => roots[j].Imaginary == 0).OrderBy(j => -roots[j].Real)
            .Chunk(old.Outputs == 1 ? 2 : 1)
            .Concat(Enumerable.Range(0, m).Where(j => roots[j].Imaginary > 0).Select(j => new[] { j, j + 1 }))
            .OrderBy(block => roots[block[0]].Magnitude);
        List<Vector<double>> change = [];
        List<double> units = [];
        List<(Entry, double)> known = [];
        foreach (int[] block in blocks)
        {
            Vector<double> Part(int row) =>
                block.Select(j => CreateVector.Dense(old.Rows[row][1..(1 + m)]) * vectors.Column(j) * inverse.Row(j))
                    .Aggregate((x, y) => x + y);
            int k = Enumerable.Range(0, rows.Length).MaxBy(k => Part(rows[k]).L2Norm()), first = change.Count;
            for (int i = 0; i < block.Length; i++)
            {
                change.Add(i == 0 ? Part(rows[k]) : change[^1] * a);
                units.Add(data.Outputs[k].Scale * Math.Pow(data.Preprocessing.TimeScale, i));
                known.Add((new(rows[k], 1 + first + i), 1 - i));
                known.AddRange(
                    from column in Enumerable.Range(0, 1 + m)
                    where i + 1 < block.Length || column <= first || column > first + block.Length
                    select (new Entry(first + i, column), column == 2 + first + i && i + 1 < block.Length ? 1.0 : 0));
            }
        }

        // The origin moves to where the linear part rests, so the constants stand in the outputs alone.
        var matrix = Matrix<double>.Build.DenseOfRowVectors(change);
        var shift = Constants(old).InfinityNorm() == 0 ? Constants(old) : matrix * a.Solve(Constants(old));
        return Changed(fit, data, matrix, shift, new(data.Preprocessing, data.Outputs, [.. units], old.Units.Centred), known);
    }

    private static Vector<double> Constants(StateSpace model) => Vector<double>.Build.Dense(model.States, i => model.Rows[i][0]);

    private static IEnumerable<double[]> Consumers(StateSpace model) =>
        model.Rows.Take(model.Sums).Concat(model.Curves.Select((_, k) => model.Rows[model.ProjectionRow(k)]));

    // For the new states, change h + shift. Every entry is free but those that are known in the new form.
    private static SystemFit? Changed(
        SystemFit fit,
        ShootingData data,
        Matrix<double> change,
        Vector<double> shift,
        SystemUnits units,
        List<(Entry Entry, double Value)> known)
    {
        if (!double.IsFinite(change.RowSums().Sum() + shift.Sum())
            || !(change.RowNorms(2).Minimum() > 0 && change.NormalizeRows(2).ConditionNumber() < WorstCondition))
        {
            return null;
        }

        var (model, m, inverse) = (fit.Model.Copy() with { Units = units }, fit.Model.States, change.Inverse());
        (change * Matrix<double>.Build.DenseOfRowArrays(model.Rows[..m])).ToRowArrays().CopyTo(model.Rows, 0);
        foreach (double[] row in Consumers(model))
        {
            var moved = CreateVector.Dense(row[1..(1 + m)]) * inverse;
            moved.ToArray().CopyTo(row, 1);
            row[0] -= moved * shift;
        }

        known.ForEach(own => model[own.Entry] = own.Value);
        bool IsIdle(Entry entry) => entry.Row == model.Sums ? !fit.Free.Contains(entry)
            : !model.IsOfSpline(entry) && entry.Column >= model.FirstInput && entry.Column < model.FirstTerm
                && !data.Inputs.Contains(entry.Column - model.FirstInput);
        return fit with
        {
            Model = model,
            Free = [.. model.Entries.Except(known.Select(own => own.Entry)).Where(entry => !IsIdle(entry))],
            Starts = fit.Starts?.Select(start => ((change * CreateVector.Dense(start)) + shift).ToArray()).ToArray(),
        };
    }
}
