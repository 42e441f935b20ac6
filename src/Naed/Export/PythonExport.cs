using Naed.Data;
using Naed.Dynamics;

namespace Naed.Export;

internal sealed class PythonExport(Equations equations) : ProgramExport(equations, "py")
{
    protected override bool Has(string feature) => feature == "NUMBERS" && Equations.Task.HasNumbers();

    protected override IEnumerable<string> Model()
    {
        static string List(IEnumerable<string> items) => $"[{string.Join(", ", items)}]";
        static string Matrix(IEnumerable<IEnumerable<double>> rows) => List(rows.Select(row => List(row.Select(Number))));
        static string Scalings(IEnumerable<Scaling> scalings) =>
            List(scalings.Select(s => $"({Number(s.Centre)}, {Number(s.Scale)})"));
        string BlockLine(Part part)
        {
            static string Rows(float[] values, int columns) => Matrix(values.Select(value => (double)value).Chunk(columns));
            List<string> items =
            [
                Matrix(part.Form.StateNames.Select((_, i) => Equations.Rates(part, i))),
                Rows(part.Block.A, part.OutputCount),
            ];
            if (part.Filter is { } filter)
            {
                items.AddRange(
                    Matrix(filter.StepRows(Bank.Wide!.Step)),
                    $"{Rows(filter.Mix, Bank.Inputs)[1..^1]}, {filter.Stride}, {Number<double>(filter.Keep(Bank.Wide.Step))}",
                    Rows(filter.Projections, Filter.States),
                    Rows(filter.Levels, Math.Max(1, filter.LevelCount)),
                    $"{Rows(filter.Shapelets, Filter.States)}, {filter.Normalises}");
            }

            return $"    ({string.Join(",\n     ", items)}),  # block {part.Number}";
        }

        IEnumerable<string> WideBlocks() =>
        [
            "# Each wide block is ([beta B], A, exact step, mix, stride, keep, projections, levels, shapelets, normalises),",
            "# with A over the averages of its ramps and then its least distances.",
            "WIDE_BLOCKS = [",
            .. Equations.Parts.Skip(Bank.Blocks.Count).Select(BlockLine),
            "]",
            $"GRID_STEP, GRID_SNAP = {Number(Preprocessing.GridStep)}, {Number(EvenGrid.Snap)}",
            .. FormulaText.OfOutputs.SelectMany(own =>
                new[] { "", "", $"def {own.Name}({string.Join(", ", own.Arguments)}):", $"    return {own.Value}" }),
        ];
        IEnumerable<string> OfEachSample() =>
        [
            $"FADES = {List(Bank.Form.Outputs.Fades!.Select(time => Number(time / Preprocessing.TimeScale)))}",
            "REST = []",
            $"DIRECT = {Matrix(Bank.Direct!.Select(weight => (double)weight).Chunk(Bank.Inputs))}",
        ];
        string[] opening =
        [
            $"LABELS = {List(Equations.Labels.Select(Text))}",
            $"LABEL_CELLS = {List(Equations.Labels.Select(label => Text(Csv.Text(label))))}",
            $"CHANNELS = {List(Preprocessing.Channels.Select(Text))}",
            $"INPUTS = {List(Preprocessing.InputNames().Select(Text))}",
            $"CHANNEL_SCALINGS = {Scalings(Preprocessing.ChannelScalings)}",
            $"INPUT_SCALINGS = {Scalings(Preprocessing.InputScalings)}",
            $"NUMBERS, OUTPUT_SCALINGS = {(Equations.Task.HasNumbers() ? 1 : 0)}, {Scalings(OutputScalings)}",
            .. Preprocessing.Settings().Select(setting => $"{setting.Name.ToUpperInvariant()} = {Csv.Number(setting.Value)}"),
            ];
        if (Equations.Simulation is { Model: { Running: var system } model })
        {
            var program = new SystemProgram(system, Number, name => name == "sqrt" ? "root" : name);
            return
            [
                .. opening,
                $"STATES = {system.States}",
                $"REST = {List(model.Rest.Select(Number))}",
                "",
                "# In model time, over terms(v), where v is the states and then the inputs, each delayed and shifted.",
                "# ROWS has the rate of each state, and then each output.",
                $"ROWS = {Matrix(system.Rows[..system.Sums])}",
                $"DELAYS = {List(system.Delays.Select(Number))}",
                $"SHIFTS = {List(system.Units.InputShifts.Select(Number))}",
                $"SPLINES = {Matrix(system.Curves.Select((_, k) => system.Rows[system.ProjectionRow(k) + 1]))}",
                "",
                "",
                "def terms(v):",
                "    return [",
                .. program.Columns(k => $"SPLINES[{k}]").Select(column => $"        {column},"),
                "    ]",
            ];
        }

        return
        [
            .. opening,
            $"STATES = {Bank.Form.States}",
            "",
            "# Each block is ([beta B], A). [beta B] has a row for each state, over terms(h) and then the inputs, in the data's",
            "# time unit. A has a row for each class, over the state and then the averages of averaged(h).",
            "BLOCKS = [",
            .. Equations.Parts.Take(Bank.Blocks.Count).Select(BlockLine),
            "]",
            .. IsEachSample ? OfEachSample() : [],
            $"BIAS = {List(Bank.Bias.Select(b => Number<double>(b)))}",
            .. WideBlocks(),
            .. Function("terms", FieldTerms),
            .. Function("averaged", Bank.Form.Outputs.Averages),
            "",
            "",
            "def step(beta, dt, u, h, q):",
            "    \"\"\"Naed's own step of one block, by RK4, in place. u is B x at both ends, and q is what is averaged.\"\"\"",
            .. Statements(writer => writer.Alone(), Preprocessing.TimeScale),
            .. IsEachSample ? ["", "", "def settle(beta, u, h, q):"] : Array.Empty<string>(),
            .. IsEachSample ? Statements(writer => writer.Settled(), Preprocessing.TimeScale) : [],
        ];
    }

    public static string Text(string text) =>
        $"\"{string.Concat(text.EnumerateRunes().Select(r => r.Value is < ' ' or > '~' or '"' or '\\' ? $"\\U{r.Value:x8}" : r.ToString()))}\"";

    private static IEnumerable<string> Function(string name, IReadOnlyList<Term> terms) =>
        ["", "", $"def {name}(h):", "    return [", .. terms.Select(term => $"        {Expression(term)},"), "    ]"];

    private static string Expression(Term term) =>
        term.Factors.Count == 0 ? "1.0" : string.Join(" * ", term.Factors.Select(Expression));

    private static string Expression(Factor factor)
    {
        var (h, p) = ($"h[{factor.Coordinate}]", factor.Parameter);
        return factor.Kind switch
        {
            FactorKind.Power when p == 1 => h,
            FactorKind.Power => $"{string.Join(" * ", Enumerable.Repeat(h, (int)p))} / {Number(Factor.Factorial((int)p))}",
            FactorKind.Softsign => $"softsign({h} {(p < 0 ? '+' : '-')} {Number(Math.Abs(p))})",
            _ => $"{(factor.Kind == FactorKind.Cos ? "cos" : "sin")}({Number(Math.PI * p)} * {h})",
        };
    }
}
