using ScottPlot;
using SkiaSharp;

namespace Naed.Plots;

/// <summary>
/// A rectangle of coloured cells. In an SVG it is one image with a pixel for each, where shapes would show seams.
/// </summary>
internal sealed class Raster(CoordinateRect area, int columns, int rows, Func<int, int, Color> colourAt) : Drawing
{
    // A plot may be rendered more than once.
    private SKColor[]? cells;

    /// <summary>For a few wide regions: only tiles whose corners differ are looked at more closely.</summary>
    public static Raster OfRegions(CoordinateRect area, int side, Func<int, int, Color> colourAt)
    {
        const int Tile = 8;
        var known = new Color?[side + Tile, side + Tile];
        Color At(int column, int row) => known[column, row] ??= colourAt(column, row);
        void Fill(int column, int row, int size)
        {
            var corner = At(column, row);
            bool even = size == 1 || (At(column + size, row).ARGB == corner.ARGB && At(column, row + size).ARGB == corner.ARGB
                && At(column + size, row + size).ARGB == corner.ARGB);
            for (int i = 0; even && i < size * size; i++)
                known[column + (i % size), row + (i / size)] ??= corner;
            for (int i = 0; !even && i < 4; i++)
                Fill(column + (i % 2 * size / 2), row + (i / 2 * size / 2), size / 2);
        }

        for (int column = 0; column < side; column += Tile)
        {
            for (int row = 0; row < side; row += Tile)
                Fill(column, row, Tile);
        }

        return new(area, side, side, At);
    }

    public override void Render(RenderPack rp)
    {
        using var bitmap = new SKBitmap(columns, rows);
        bitmap.Pixels =
            cells ??= [.. Enumerable.Range(0, columns * rows).Select(i => colourAt(i % columns, i / columns).ToSKColor())];
        rp.Canvas.DrawBitmap(bitmap, Axes.GetPixelRect(area).ToSKRect());
    }
}
