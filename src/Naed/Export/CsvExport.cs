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

            foreach (var (k, label) in equations.Labels.Index())
            {
                foreach (var (value, output) in equations.Readout(block, k))
                    yield return ("readout", block.Number, label, output, value);
            }
        }

        foreach (var (k, label) in equations.Labels.Index())
        {
            foreach (var (value, term) in equations.Offset(k))
                yield return ("readout", null, label, term, value);
        }

        foreach (var (f, time) in (bank.Form.Outputs.Fades ?? []).Index())
            yield return ("setting", null, "", $"fade{f + 1}", time / p.TimeScale);

        // A simulation is in the data's units, so nothing is scaled.
        if (equations.Units is { } units)
        {
            foreach (var (name, scaling) in p.Channels.Zip(p.ChannelScalings))
                yield return ("channel", null, name, "centre", scaling.Centre);
            foreach (var (i, value) in bank.Rest!.Index())
                yield return ("rest", null, $"h{i + 1}", "", value * units.OfState(i));
            yield break;
        }

        foreach (var (part, names, scalings) in new[]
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
