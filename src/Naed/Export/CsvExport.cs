using Naed.Analysis;
using Naed.Data;
using Naed.Dynamics;

namespace Naed.Export;

/// <summary>One number in each row, with the rates in the data's time unit.</summary>
internal static class CsvExport
{
    public static string Write(Equations equations) =>
        "part,block,equation,term,value\n" +
            string.Concat((equations.Simulation is { } own ? Rows(own) : Rows(equations)).Select(row =>
            $"{row.Part},{row.Block},{Csv.Text(row.Equation)},{Csv.Text(row.Term)},{Csv.Number(row.Value)}\n"));

    // A simulation is in the data's units, so nothing is scaled.
    private static IEnumerable<(string Part, int? Block, string Equation, string Term, double Value)> Rows(SystemEquations own)
    {
        var (system, m) = (own.System, own.States);
        string Term(Entry entry) => entry.Row == system.Sums ? own.ColumnName(entry) : own.ColumnFormula(entry.Column);
        var entries = Enumerable.Range(0, m)
            .SelectMany(
                row => own.RateColumns, (row, column) => (Part: "dynamics", Block: (int?)1, Entry: new Entry(row, column)))
            .Concat(Enumerable.Range(m, system.Outputs).SelectMany(row => own.OutputColumns, (row, column) =>
                ("readout", column > 0 && (column <= m || column >= system.FirstCurve) ? 1 : (int?)null, new Entry(row, column))))
            .Concat(system.Curves.SelectMany((_, k) =>
                own.ProjectionColumns.Select(column => ("projection", (int?)1, new Entry(system.ProjectionRow(k), column)))))
            .Concat(system.Entries.Where(entry => entry.Row == system.Sums && system[entry] > 0)
                .Select(entry => ("delay", (int?)null, entry)));
        foreach (var (part, block, entry) in entries)
            yield return (part, block, own.RowName(entry.Row), Term(entry), system.Printed(entry));
        foreach (var entry in system.Entries.Where(system.IsOfSpline))
            yield return ("curve", 1, $"curve{(entry.Row - system.Sums) / 2}", $"c{entry.Column + 1}", system[entry]);
        foreach (var (c, name) in system.Units.Preprocessing.Channels.Index())
            yield return ("channel", null, name, "centre", system.Units.CentreOf(c));
        foreach (var (i, value) in own.Model.Rest.Index())
            yield return ("rest", null, $"h{i + 1}", "", value * system.Units.States[i]);
        foreach (var (i, mean) in (own.Model.Leak > 0 ? own.Model.Spread!.Mean : []).Index())
        {
            yield return ("leak", null, $"h{i + 1}", "rate", own.Model.Leak * system.Units.Preprocessing.TimeScale);
            yield return ("leak", null, $"h{i + 1}", "mean", mean * system.Units.States[i]);
        }

        foreach (var entry in own.Estimated)
            yield return ("error", 1, own.RowName(entry.Row), Term(entry), own.ErrorOf(entry));
    }

    private static IEnumerable<(string Part, int? Block, string Equation, string Term, double Value)> Rows(Equations equations)
    {
        var (bank, p) = (equations.Bank, equations.Preprocessing);
        foreach (var block in equations.Parts)
        {
            foreach (var (i, state) in block.Form.StateNames.Index())
            {
                foreach (var (value, term) in equations.Rates(block, i).Zip(equations.TermsOf(block)))
                    yield return ("dynamics", block.Number, state, term, value);
            }

            if (block.Filter is { } filter)
            {
                yield return ("setting", block.Number, "", "stride", filter.Stride);
                if (filter.Normalises)
                    yield return ("setting", block.Number, "", "normalises", 1);
                if (filter.Fade is { } tau)
                    yield return ("setting", block.Number, "", "fade", tau / p.TimeScale);
                foreach (var (i, value) in filter.Projections.Index())
                {
                    yield return ("projection", block.Number, $"z{(i / Filter.States) + 1}", $"h{(i % Filter.States) + 1}",
                        value);
                }

                foreach (var (i, value) in filter.Shapelets.Index())
                    yield return ("shapelet", block.Number, $"d{(i / Filter.States) + 1}", $"h{(i % Filter.States) + 1}", value);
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
