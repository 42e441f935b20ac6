using Naed.Basics;
using ScottPlot;
using ScottPlot.TickGenerators;

namespace Naed.Plots;

/// <summary>Matrices as coloured cells.</summary>
internal static class MatrixFigures
{
    private const int MostTicks = 60, MostNumbers = 20, MostBlocks = 12;

    public static Figure Confusion(Evaluation evaluation)
    {
        var counts = evaluation.Confusion;
        // Long names stand once, with numbers that the columns repeat.
        bool numbered = evaluation.Labels.Any(label => label.Length > 3);
        string[] labels = [.. evaluation.Labels.Select((label, k) => numbered ? $"{Style.Short(label, 22)}  {k + 1}" : label)];
        return Cells(
            $"The {evaluation.Unit} by their true and predicted class. The shade is the share of the row.",
            ("predicted class", [.. labels.Take(counts[0].Count).Select((label, k) => numbered ? $"{k + 1}" : label)]),
            ("true class", labels),
            (column, row) =>
                (
                    (double)counts[row][column] / Math.Max(1, counts[row].Sum()),
                    counts[row][column] > 0 ? $"{counts[row][column]}" : ""));
    }

    public static Figure Coefficients(Equations equations)
    {
        // Those of one kind share their terms. Wide blocks have four times the rows.
        var first = equations.Parts[0];
        var blocks = equations.Parts.Where(part => part.Form == first.Form).Take(first.Filter is null ? MostBlocks : 2).ToList();
        var rows = (
            from block in blocks
            let all = block.Form.StateNames.Select((_, i) => equations.Rates(block, i)).ToList()
            let largest = all.Max(row => row.Max(Math.Abs))
            from state in block.Form.StateNames.Index()
            select (
                Name: equations.Blocks.Count > 1 ? $"{block.Number}.{state.Item}" : state.Item,
                Values: all[state.Index],
                Largest: largest)).ToList();
        return Cells(
            "The coefficients of each equation: red positive and blue negative, shaded against the largest of their block. " +
            "Grey is exactly zero."
                + (blocks.Count < equations.Blocks.Count ? $" These are its first {blocks.Count} blocks." : ""),
            ("term", [.. equations.TermsOf(first).Select(equations.Shown)]),
            (equations.Blocks.Count > 1 ? "block and equation" : "equation", [.. rows.Select(row => row.Name)]),
            (column, row) =>
                rows[row].Values[column] is var value && value != 0
                    ? (-value / rows[row].Largest, Digits.Significant(value, 2))
                    : (double.NaN, "0"));
    }

    // A shade runs from -1, red, to 1, blue; NaN is grey.
    private static Figure Cells(
        string caption,
        (string Title, string[] Names) x,
        (string Title, string[] Names) y,
        Func<int, int, (double Shade, string Text)> cell)
    {
        int columns = x.Names.Length, rows = y.Names.Length;
        bool numbered = columns <= MostNumbers && rows <= 32;
        static int Room(string[] names) => 13 * names.Max(name => Math.Min(name.Length, 32)) / 2;
        int widest = numbered ? Enumerable.Range(0, rows * columns).Max(i => cell(i % columns, i / columns).Text.Length) : 0;
        int cellWidth = Math.Max(Math.Max(8 * widest, 26), 240 / columns),
            width = Math.Min(columns * cellWidth, 860),
            height = Math.Clamp(rows * 26, 100, Math.Clamp(15 * rows, 640, 900));
        bool slanted = Room(x.Names) + 6 > width / columns;
        int left = 45 + Room(y.Names), bottom = 55 + (slanted ? Room(x.Names) : 0);
        return new(
            caption,
            plot =>
            {
                Color Colour(double shade) =>
                    double.IsNaN(shade) ? Color.FromHex("#DDDDDD") : Style.Tint(Style.Colour(shade < 0 ? 1 : 0), Math.Abs(shade));
                var area = new CoordinateRect(0, columns, -rows, 0);
                plot.Add.Plottable(new Raster(area, columns, rows, (column, row) => Colour(cell(column, row).Shade)));
                for (int i = 0; numbered && i < rows * columns; i++)
                {
                    var (shade, text) = cell(i % columns, i / columns);
                    var number = plot.Add.Text(text, (i % columns) + 0.5, -(i / columns) - 0.5);
                    (number.LabelAlignment, number.LabelFontSize, number.LabelFontColor) = (
                        Alignment.MiddleCenter,
                        11,
                        Math.Abs(shade) > 0.65 ? Colors.White : Colors.Black);
                }

                (plot.Axes.Bottom.TickGenerator, plot.Axes.Left.TickGenerator) = (Ticks(x.Names, 1), Ticks(y.Names, -1));
                if (slanted)
                {
                    (plot.Axes.Bottom.TickLabelStyle.Rotation, plot.Axes.Bottom.TickLabelStyle.Alignment) = (
                        -90,
                        Alignment.MiddleRight);
                }

                (plot.Axes.Bottom.MinimumSize, plot.Axes.Left.MinimumSize) = (bottom, left);
                plot.Axes.SetLimits(area);
                plot.Label(x.Title, y.Title);
                plot.HideGrid();
            },
            left + width + 15,
            bottom + height + 15);
    }

    private static NumericManual Ticks(string[] names, int direction)
    {
        var ticks = new NumericManual();
        for (int i = 0; i < names.Length; i += (names.Length + MostTicks - 1) / MostTicks)
            ticks.AddMajor(direction * (i + 0.5), Style.Short(names[i], 32));
        return ticks;
    }
}
