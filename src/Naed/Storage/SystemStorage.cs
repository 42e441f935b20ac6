using Naed.Data;
using Naed.Dynamics;
using Naed.Training;
using static Naed.Storage.ModelFile;

namespace Naed.Storage;

/// <summary>The equations of a simulation, from format 3 on.</summary>
internal sealed record SystemDocument
{
    public required double[] StateUnits { get; init; }

    public required bool Centred { get; init; }

    public required TermDocument[] Terms { get; init; }

    public required CurveKind[] Curves { get; init; }

    public required double[][] Rows { get; init; }

    public required double[] Rest { get; init; }

    public double[][]? Errors { get; init; }

    public StateSpread? Spread { get; init; }

    public NoiseLevels? Noise { get; init; }

    public double? Horizon { get; init; }

    public bool Diverges { get; init; }

    public double Leak { get; init; }

    public int? FewValues { get; init; }

    public required SimulationCandidate[] Candidates { get; init; }
}

internal sealed record TermDocument(string Name, string Formula, double Size);

/// <summary>Between a simulation and its part of the model file.</summary>
internal static class SystemStorage
{
    private const int MostStates = 400;

    public static SystemDocument ToDocument(OutputModel model)
    {
        var (system, units) = (model.System, model.System.Units);
        string[] numbered = [.. units.Names[..system.States], .. units.Preprocessing.InputNames()];
        return new()
        {
            StateUnits = units.States,
            Centred = units.Centred,
            Terms = [.. system.Terms.Select(term =>
                new TermDocument(term.Name, term.Formula.Format(v => numbered[v]), term.Size))],
            Curves = system.Curves,
            Rows = system.Rows,
            Rest = model.Rest,
            Errors = model.Errors,
            Spread = model.Spread,
            Noise = model.Noise,
            Horizon = model.Horizon,
            Diverges = model.Diverges,
            Leak = model.Leak,
            FewValues = model.FewValues,
            Candidates = [.. model.Candidates],
        };
    }

    public static OutputModel FromDocument(SystemDocument document, Preprocessing preprocessing, ITask objective)
    {
        Require(objective.Task == TaskKind.Simulation, "its equations are not those of its task");
        Require(document.StateUnits.Length is > 0 and <= MostStates
            && document.StateUnits.All(unit => unit > 0), "the units of its states are out of range");
        Require(document.Terms.All(term => term?.Size > 0) && document.Curves.All(Enum.IsDefined)
            && !document.Candidates.Contains(null), "a term, curve or candidate is missing");
        var units = new SystemUnits(preprocessing, ((NumberObjective)objective).Scalings, document.StateUnits, document.Centred);
        SystemTerm[] terms =
            [.. document.Terms.Select(term =>
                new SystemTerm(Basics.Escape.Plain(term.Name), ExprParser.Parse(term.Formula, units.Find), term.Size))];
        var system = new StateSpace(units, terms, document.Curves, document.Rows);
        int m = system.States, curves = system.Curves.Length;
        static bool Fits(double[][] rows, int count, Func<int, int, bool> length) =>
            rows.Length == count && rows.Index()
                .All(row => row.Item is not null && length(row.Index, row.Item.Length) && row.Item.All(double.IsFinite));
        bool IsLength(int row, int length) =>
            !system.IsOfSpline(new(row, 0))
                ? length == (row < system.Sums ? system.Columns : row == system.Sums ? system.Inputs : system.FirstTerm)
            : system.Curves[(row - system.Sums - 1) / 2] == CurveKind.Spline ? length >= 3 : length == 0;
        Require(Fits(system.Rows, system.ProjectionRow(curves), IsLength)
            && system.Delays.All(delay => delay >= 0), "its rows have not the shape of its system");
        Require(
            Fits([document.Rest], 1, (_, length) => length == m) && document.Horizon is null or > 0
                && (document.Leak == 0 || (document.Leak > 0 && document.Spread is not null))
                && (document.Errors is null
                    || Fits(document.Errors, system.Rows.Length, (row, length) => length == system.Rows[row].Length))
                && (document.Spread is not { } spread
                    || (Fits([spread.Mean, .. spread.Covariance, spread.Inputs], m + 2, (row, length) =>
                        length == (row <= m ? m : system.Inputs))
                    && Fits(spread.Arguments, curves, (_, length) => length == 2))),
            "its rest, errors or spread have not the shape of its system");
        Require(
            document.Noise is not { } noise
                || (Fits([noise.Process, noise.Measurement], 2, (row, length) => length == (row == 0 ? m : system.Outputs))
                    && noise.Process.All(variance => variance >= 0) && noise.Measurement.All(IsPositive)),
            "its noise levels are not those of its system");
        return new(system, document.Rest)
        {
            Errors = document.Errors,
            Spread = document.Spread,
            Noise = document.Noise,
            Horizon = document.Horizon,
            Diverges = document.Diverges,
            Leak = document.Leak,
            FewValues = document.FewValues,
            Candidates = [.. document.Candidates],
        };
    }

    /// <summary>Format 2 has a simulation as a bank of one block, about the data's centre.</summary>
    public static OutputModel FromBank(Bank bank, float[] rest, Preprocessing preprocessing, IReadOnlyList<Scaling> outputs)
    {
        var (terms, block, m, n) = (bank.Form.Terms!, bank.Blocks[0], bank.Form.States, bank.Inputs);
        var units = SystemUnits.OfChains(preprocessing, outputs, m, centred: true);
        List<Term> nonlinear = [.. terms.Where(SystemTerm.IsNonlinear)];
        double[] Row(IEnumerable<(int Column, float Value)> ofStates, IEnumerable<float> ofInputs)
        {
            double[] row = new double[1 + m + n + nonlinear.Count];
            foreach (var (column, value) in ofStates.Concat(ofInputs.Select((value, c) => (1 + m + c, value))))
                row[column] = value;
            return row;
        }

        int ColumnOf(Term term) =>
            nonlinear.IndexOf(term) is >= 0 and int j ? 1 + m + n + j : term.Factors.Sum(factor => 1 + factor.Coordinate);
        double[][] rows =
        [
            .. block.Beta.Chunk(terms.Count).Zip(block.B.Chunk(n), (beta, b) => Row(terms.Select(ColumnOf).Zip(beta), b)),
            .. block.A.Chunk(m).Zip(bank.Direct!.Chunk(n), bank.Bias)
                .Select(own => Row(own.First.Prepend(own.Third).Index(), own.Second)),
            new double[n],
        ];
        return new(new(units, [.. nonlinear.Select(term => SystemTerm.Of(term, units))], [], rows), [.. rest]);
    }
}
