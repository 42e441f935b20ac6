using ScottPlot;
using SkiaSharp;

namespace Naed.Plots;

/// <summary>A rectangle of coloured cells. In an SVG it is one small image, where shapes would show seams.</summary>
internal sealed class Raster(CoordinateRect area, int columns, int rows, Func<int, int, Color> colourAt) : Drawing
{
    // Viewers smooth an image that they enlarge, so it is drawn at about its final size.
    private const int Pixels = 600;

    public override void Render(RenderPack rp)
    {
        int across = Math.Max(1, Pixels / columns), down = Math.Max(1, Pixels / rows);
        using var bitmap = new SKBitmap(columns * across, rows * down);
        SKColor[][] cells =
        [
            .. Enumerable
                .Range(0, rows)
                .Select(r => Enumerable.Range(0, columns).Select(c => colourAt(c, r).ToSKColor()).ToArray()),
        ];
        bitmap.Pixels =
        [
            .. Enumerable
                .Range(0, bitmap.Width * bitmap.Height)
                .Select(i => cells[i / bitmap.Width / down][i % bitmap.Width / across]),
        ];
        rp.Canvas.DrawBitmap(bitmap, Axes.GetPixelRect(area).ToSKRect());
    }
}
