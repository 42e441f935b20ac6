using Naed.Basics;
using Naed.Data;
using ScottPlot;
using ScottPlot.TickGenerators;

namespace Naed.Plots;

/// <summary>What all figures share.</summary>
internal static class Style
{
    // Okabe and Ito's colours, which people with the common kinds of colour blindness can tell apart
    private static readonly Color[] Palette = Color.FromHex([
        "#0072B2",
        "#D55E00",
        "#009E73",
        "#CC79A7",
        "#E69F00",
        "#56B4E9",
        "#000000",
        "#B8A800",
    ]);

    private static readonly MarkerShape[] Shapes =
    [
        MarkerShape.FilledCircle,
        MarkerShape.FilledSquare,
        MarkerShape.FilledTriangleUp,
        MarkerShape.FilledDiamond,
        MarkerShape.FilledTriangleDown,
    ];

    public static Color Ink { get; } = Color.FromHex("#333333");

    public static Color Faint { get; } = Color.FromHex("#999999");

    public static Color Colour(int index) => Palette[index % Palette.Length];

    /// <summary>Tells apart the lines that share a colour.</summary>
    public static LinePattern Pattern(int index) => (index / Palette.Length % 3) switch
    {
        0 => LinePattern.Solid,
        1 => LinePattern.DenselyDashed,
        _ => LinePattern.Dotted,
    };

    public static MarkerShape Shape(int index) => Shapes[index % Shapes.Length];

    /// <summary>White at 0, and the colour itself at 1.</summary>
    public static Color Tint(Color colour, double strength) => Colors.White.MixedWith(colour, Math.Clamp(strength, 0, 1));

    /// <summary>A user's text, short enough for a legend or a tick. Long names often differ only at the end.</summary>
    public static string Short(string text, int longest = 18) =>
        Escape.Plain(text).EnumerateRunes().Where(rune => rune.Value is not (0xFFFE or 0xFFFF)).ToArray() is var runes
        && runes.Length > longest
            ? $"{string.Concat(runes[..(longest / 2)])}…{string.Concat(runes[^((longest - 1) / 2)..])}"
            : string.Concat(runes);

    /// <summary>A bare number in a legend would not read as a class.</summary>
    public static string ClassName(string label) => Short(LabelText.IsNumber(label) ? $"class {label}" : label);

    public static Plot NewPlot()
    {
        var plot = new Plot();
        plot.Axes.Color(Ink);
        plot.Grid.MajorLineColor = Color.FromHex("#EEEEEE");
        (plot.Legend.ShadowColor, plot.Legend.OutlineWidth, plot.Legend.FontSize) = (Colors.Transparent, 0, 12);
        foreach (var axis in new IAxis[] { plot.Axes.Bottom, plot.Axes.Left, plot.Axes.Right })
        {
            axis.TickGenerator = new NumericAutomatic { LabelFormatter = value => Digits.Significant(value + 0.0, 6) };
            (axis.Label.Bold, axis.Label.FontSize, axis.MinorTickStyle.Length) = (false, 14, 0);
        }

        return plot;
    }

    public static void Label(this Plot plot, string x, string y) =>
        (plot.Axes.Bottom.Label.Text, plot.Axes.Left.Label.Text) = (x, y);

    public static ScottPlot.Plottables.Scatter Line(
        this Plot plot,
        IEnumerable<double> x,
        IEnumerable<double> y,
        int index,
        string legend = "")
    {
        Coordinates[] points = [.. x.Zip(y, (a, b) => new Coordinates(a, b)).Where(point => double.IsFinite(point.X + point.Y))];
        var line = plot.Add.ScatterLine(points, Colour(index));
        (line.LineWidth, line.LinePattern, line.LegendText) = (1.8f, Pattern(index), Short(legend));
        return line;
    }

    /// <summary>For an axis whose coordinates are logarithms to base ten.</summary>
    public static NumericManual Decades(double low, double high)
    {
        var ticks = new NumericManual();
        int[] multiples = high - low < 2.5 ? [1, 2, 5] : high - low < 4.5 ? [1, 3] : [1];
        for (int power = (int)Math.Floor(low); power <= high; power++)
        {
            foreach (int multiple in multiples.Where(multiple => power + Math.Log10(multiple) >= low - 1e-9))
                ticks.AddMajor(power + Math.Log10(multiple), Digits.Significant(multiple * Math.Pow(10, power), 7));
        }

        return ticks;
    }
}
