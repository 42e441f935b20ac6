using Naed.Data;

namespace Naed.Export;

/// <summary>One number in each row, with the rates in the data's time unit.</summary>
internal static class CsvExport
{
    public static string Write(Equations equations) =>
        "part,block,equation,term,value\n" + string.Concat(Rows(equations).Select(row =>
            $"{row.Part},{row.Block},{Csv.Text(row.Equation)},{Csv.Text(row.Term)},{Csv.Number(row.Value)}\n"));

    private static IEnumerable<(string Part, int? Block, string Equation, string Term, double Value)> Rows(Equations equations)
    {
        var (bank, p) = (equations.Bank, equations.Preprocessing);
        foreach (var block in bank.Blocks)
        {
            foreach (var (i, state) in equations.States.Index())
            {
                foreach (var (value, term) in equations.RightHandSide(block, i).Zip(equations.Terms))
                    yield return ("dynamics", block.Number, state, term, value);
            }

            foreach (
                var ((label, feature), value) in equations.Labels
                    .SelectMany(l => bank.Form.Outputs.Names.Select(f => (l, f)))
                    .Zip(block.A))
            {
                yield return ("readout", block.Number, label, feature, value);
            }
        }

        foreach (var (label, bias) in equations.Labels.Zip(bank.Bias))
            yield return ("readout", null, label, "1", bias);
        foreach (
            var (part, names, scalings) in new[]
            {
                ("channel", p.Channels, p.ChannelScalings),
                ("input", [.. p.InputNames()], p.InputScalings),
            })
        {
            foreach (var (name, scaling) in names.Zip(scalings))
            {
                yield return (part, null, name, "centre", scaling.Centre);
                yield return (part, null, name, "scale", scaling.Scale);
            }
        }

        foreach (var (name, value) in p.Settings())
            yield return ("setting", null, "", name, value);
    }
}
