using Naed.Data;
using Naed.Dynamics;

namespace Naed.Export;

internal sealed class PythonExport(Equations equations) : ProgramExport(equations, "model.py")
{
    protected override IEnumerable<string> Model()
    {
        static string List(IEnumerable<string> items) => $"[{string.Join(", ", items)}]";
        static string Matrix(IEnumerable<IEnumerable<double>> rows) => List(rows.Select(row => List(row.Select(Number))));
        static string Scalings(IEnumerable<Scaling> scalings) =>
            List(scalings.Select(s => $"({Number(s.Centre)}, {Number(s.Scale)})"));
        string BlockLine(Block block) =>
            $"    ({Matrix(Equations.States.Select((_, i) => Equations.RightHandSide(block, i)))},\n" +
            $"     {Matrix(block.A.Select(a => (double)a).Chunk(Bank.Form.Outputs.Count))}),  # block {block.Number}";
        return
        [
            $"LABELS = {List(Equations.Labels.Select(Text))}",
            $"LABEL_CELLS = {List(Equations.Labels.Select(label => Text(Csv.Text(label))))}",
            $"CHANNELS = {List(Preprocessing.Channels.Select(Text))}",
            $"INPUTS = {List(Preprocessing.InputNames().Select(Text))}",
            $"CHANNEL_SCALINGS = {Scalings(Preprocessing.ChannelScalings)}",
            $"INPUT_SCALINGS = {Scalings(Preprocessing.InputScalings)}",
            .. Preprocessing.Settings().Select(setting => $"{setting.Name.ToUpperInvariant()} = {Csv.Number(setting.Value)}"),
            $"STATES = {Bank.Form.States}",
            "",
            "# Each block is ([beta B], A). [beta B] has a row for each state, over terms(h) and then the inputs, in the data's",
            "# time unit. A has a row for each class, over the final state and then the time averages of averaged(h).",
            "BLOCKS = [",
            .. Bank.Blocks.Select(BlockLine),
            "]",
            $"BIAS = {List(Bank.Bias.Select(b => Number<double>(b)))}",
            .. Function("terms", FieldTerms),
            .. Function("averaged", Bank.Form.Outputs.Averages),
        ];
    }

    private static string Text(string text) =>
        $"\"{string.Concat(text.EnumerateRunes().Select(r => r.Value is < ' ' or > '~' or '"' or '\\' ? $"\\U{r.Value:x8}" : r.ToString()))}\"";

    private IEnumerable<string> Function(string name, IReadOnlyList<Term> terms) =>
        ["", "", $"def {name}(h):", "    return [", .. terms.Select(term => $"        {Expression(term)},"), "    ]"];
}
