using System.Text;
using Naed.Data;
using Naed.Dynamics;

namespace Naed.Export;

internal sealed class CExport(Equations equations) : ProgramExport(equations, "c")
{
    protected override IEnumerable<string> Model()
    {
        static string Scalings(IEnumerable<Scaling> scalings) =>
            List(scalings.Select(s => List([Number(s.Centre), Number(s.Scale)])));
        (string Name, double Value)[] settings =
        [
            ("channels", Preprocessing.Channels.Count),
            ("inputs", Bank.Inputs),
            ("classes", Bank.ScoreCount),
            ("numbers", Equations.Task.HasNumbers() ? 1 : 0),
            ("blocks", Bank.Blocks.Count),
            ("wide_blocks", Bank.Filters.Count),
            ("states", Bank.Form.States),
            ("terms", FieldTerms.Count),
            ("averages", Bank.Form.Outputs.Averages.Count),
            ("outputs", Bank.Form.Outputs.Count),
            .. Preprocessing.Settings(),
        ];
        return
        [
            .. settings.Select(setting =>
                $"#define NAED_{setting.Name.ToUpperInvariant()} " +
                $"{(Math.Abs(setting.Value) < 1e9 ? Csv.Number(setting.Value) : Number(setting.Value))}"
            ),
            "",
            $"const char *const naed_labels[NAED_CLASSES] = {List(Equations.Labels.Select(Text))}; /* UTF-8 */",
            $"#define NAED_CHANNEL_NAMES {List(Preprocessing.Channels.Select(Text))}",
            $"#define NAED_LABEL_CELLS {List(Equations.Labels.Select(label => Text(Csv.Text(label))))}",
            $"static const double channel_scalings[NAED_CHANNELS][2] = {Scalings(Preprocessing.ChannelScalings)};",
            $"static const double input_scalings[NAED_INPUTS][2] = {Scalings(Preprocessing.InputScalings)};",
            $"static const double output_scalings[NAED_CLASSES][2] = {Scalings(OutputScalings)};",
            $"static const float bias[NAED_CLASSES] = {List(Bank.Bias.Select(Single))};",
            .. IsEachSample ? OfEachSample() : [],
            .. Bank.Blocks.Count > 0 ? TrainedBlocks() : [],
            .. Bank.Wide is { } wide ? WideBlocks(wide) : [],
        ];
    }

    protected override string Constant(double value) => Single((float)value);

    protected override string Wave(string function) => function + "f";

    private static string List(IEnumerable<string> items) => $"{{{string.Join(", ", items)}}}";

    private static string Matrix(IEnumerable<float> values, int columns) =>
        List(values.Chunk(columns).Select(row => List(row.Select(Single))));

    private IEnumerable<string> OfEachSample() =>
    [
        $"#define NAED_FADES {Bank.Form.Outputs.Fades!.Count}",
        $"static const float fades[] = {List(Bank.Form.Outputs.Fades.DefaultIfEmpty().Select(Single))};",
        $"static const float rest[NAED_STATES] = {List((Bank.Rest ?? [0]).Select(Single))};",
        $"static const float direct[NAED_CLASSES][NAED_INPUTS] = {Matrix(Bank.Direct!, Bank.Inputs)};",
    ];

    private IEnumerable<string> TrainedBlocks()
    {
        IEnumerable<string> Table(string declaration, Func<Block, float[]> part, int columns) =>
            [
                $"static const float {declaration} = {{",
                .. Bank.Blocks.Select(b => $"    {Matrix(part(b), columns)}, /* block {b.Number} */"),
                "};",
            ];
        return
        [
            .. Table("beta[NAED_BLOCKS][NAED_STATES][NAED_TERMS]", block => block.Beta, FieldTerms.Count),
            .. Table("forcing[NAED_BLOCKS][NAED_STATES][NAED_INPUTS]", block => block.B, Bank.Inputs),
            .. Table("readout[NAED_BLOCKS][NAED_CLASSES][NAED_OUTPUTS]", block => block.A, Bank.Form.Outputs.Count),
            .. Function("terms", FieldTerms),
            .. Function("averaged", Bank.Form.Outputs.Averages),
        ];
    }

    // Only the ramps that a score reads are written, so a pruned model is as small as its count of parameters says.
    private static IEnumerable<string> WideBlocks(FilterBank wide)
    {
        int[][] read =
        [
            .. wide.Filters.Select(own => Enumerable.Range(0, own.Levels.Length).Where(own.IsRead).DefaultIfEmpty().ToArray()),
        ];
        var ramps = wide.Filters.SelectMany((own, g) => read[g].Select(f => (Filter: own, Output: f))).ToList();
        var projections = ramps.GroupBy(ramp => (ramp.Filter, Index: ramp.Output / Filter.LevelCount)).ToList();
        string BlockLine(Filter own) =>
            $"    {{{Matrix(own.StepRows(wide.Step).SelectMany(row => row).Select(value => (float)value), Filter.States + 2)}, " +
            $"{List(own.Mix.Select(Single))}, {own.Stride}, {projections.Count(p => ReferenceEquals(p.Key.Filter, own))}}}, /* " +
            $"block {own.Number} */";
        string RampLine(Filter own, int f) =>
            $"    {{{Single(own.Levels[f])}, {List(own.A.Chunk(own.Levels.Length).Select(row => Single(row[f])))}}},";
        return
        [
            "",
            $"#define NAED_WIDE_STATES {Filter.States}",
            $"#define NAED_RAMPS {ramps.Count}",
            $"#define NAED_GRID_STEP {Number(wide.Step)}",
            $"#define NAED_GRID_SNAP {Number(EvenGrid.Snap)}",
            "/* Each wide block owns the next so many projections, and each projection the next so many ramps. */",
            "static const struct { float step[NAED_WIDE_STATES][NAED_WIDE_STATES + 2], mix[NAED_INPUTS]; int stride, " +
            "projections; } wide[] = {",
            .. wide.Filters.Select(BlockLine),
            "};",
            "static const struct { float c[NAED_WIDE_STATES]; int ramps; } projections[] = {",
            .. projections.Select(p =>
                $"    {{{List(p.Key.Filter.Projections.Skip(p.Key.Index * Filter.States).Take(Filter.States).Select(Single))}, " +
                $"{p.Count()}}},"),
            "};",
            "static const struct { float level, weights[NAED_CLASSES]; } ramps[NAED_RAMPS] = {",
            .. ramps.Select(ramp => RampLine(ramp.Filter, ramp.Output)),
            "};",
        ];
    }

    private static string Single(float value) => Number(value) + "f";

    // Octal escapes end after three digits, and an escaped question mark cannot start a trigraph.
    private static string Text(string text) => $"\"{string.Concat(Encoding.UTF8.GetBytes(text).Select(b =>
        (char)b is < ' ' or > '~' or '"' or '\\' or '?' ? $"\\{Convert.ToString(b, 8).PadLeft(3, '0')}" : $"{(char)b}"))}\"";

    private IEnumerable<string> Function(string name, IReadOnlyList<Term> terms) =>
        [
            "",
            $"static void {name}(const float *h, float *out)",
            "{",
            .. terms.Select((term, j) => $"    out[{j}] = {Expression(term)};"),
            .. terms.Any(term => term.Factors.Count > 0) ? [] : new List<string> { "    (void)h, (void)out;" },
            "}",
        ];
}
