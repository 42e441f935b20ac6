using System.Text;
using Naed.Data;
using Naed.Dynamics;

namespace Naed.Export;

internal sealed class CExport(Equations equations) : ProgramExport(equations, "model.c")
{
    protected override IEnumerable<string> Model()
    {
        static string List(IEnumerable<string> items) => $"{{{string.Join(", ", items)}}}";
        static string Scalings(IEnumerable<Scaling> scalings) =>
            List(scalings.Select(s => List([Number(s.Centre), Number(s.Scale)])));
        string Matrix(float[] values, int columns) => List(values.Chunk(columns).Select(row => List(row.Select(Single))));
        IEnumerable<string> Table(string declaration, Func<Block, float[]> part, int columns) =>
            [
                $"static const float {declaration} = {{",
                .. Bank.Blocks.Select(b => $"    {Matrix(part(b), columns)}, /* block {b.Number} */"),
                "};",
            ];
        (string Name, double Value)[] settings =
        [
            ("channels", Preprocessing.Channels.Count),
            ("inputs", Bank.Inputs),
            ("classes", Bank.ScoreCount),
            ("blocks", Bank.Blocks.Count),
            ("states", Bank.Form.States),
            ("terms", FieldTerms.Count),
            ("averages", Bank.Form.Outputs.Averages.Count),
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
            .. Table("beta[NAED_BLOCKS][NAED_STATES][NAED_TERMS]", block => block.Beta, FieldTerms.Count),
            .. Table("forcing[NAED_BLOCKS][NAED_STATES][NAED_INPUTS]", block => block.B, Bank.Inputs),
            .. Table("readout[NAED_BLOCKS][NAED_CLASSES][NAED_STATES + NAED_AVERAGES]", block => block.A, Bank.Form.Outputs.Count),
            $"static const float bias[NAED_CLASSES] = {List(Bank.Bias.Select(Single))};",
            .. Function("terms", FieldTerms),
            .. Function("averaged", Bank.Form.Outputs.Averages),
        ];
    }

    protected override string Constant(double value) => Single((float)value);

    protected override string Wave(string function) => function + "f";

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
