using Naed.Data;
using Naed.Dynamics;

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
        foreach (var block in equations.Parts)
        {
            foreach (var (i, state) in block.Form.StateNames.Index())
            {
                foreach (var (value, term) in equations.RightHandSide(block, i).Zip(equations.TermsOf(block)))
                    yield return ("dynamics", block.Number, state, term, value);
            }

            if (block.Filter is { } filter)
            {
                yield return ("setting", block.Number, "", "stride", filter.Stride);
                foreach (var (i, value) in filter.Projections.Index())
                {
                    yield return (
                        "projection",
                        block.Number,
                        $"z{(i / Filter.States) + 1}",
                        $"h{(i % Filter.States) + 1}",
                        value);
                }
            }

            string[] outputs = [.. block.OutputNames];
            foreach (var (i, value) in block.Block.A.Index())
                yield return ("readout", block.Number, equations.Labels[i / outputs.Length], outputs[i % outputs.Length], value);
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
