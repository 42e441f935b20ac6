using ScottPlot;
using SkiaSharp;

namespace Naed.Plots;

/// <summary>Arrows as one path, which keeps an SVG small.</summary>
internal sealed class Arrows(IReadOnlyList<(Coordinates From, Coordinates To)> arrows, Color colour, float width, float head)
    : Drawing
{
    public override void Render(RenderPack rp)
    {
        using var path = new SKPath();
        foreach (var (from, to) in arrows)
        {
            SKPoint tail = Axes.GetPixel(from).ToSKPoint(), tip = Axes.GetPixel(to).ToSKPoint(), back = tail - tip;
            if (back.Length is not (> 0.5f and < float.PositiveInfinity))
                continue;
            float size = Math.Min(head / back.Length, 0.45f);
            SKPoint Barb(float side) => tip + new SKPoint(size * (back.X + (side * back.Y)), size * (back.Y - (side * back.X)));
            path.AddPoly([tail, tip], close: false);
            path.AddPoly([Barb(0.45f), tip, Barb(-0.45f)], close: false);
        }

        using var paint = new SKPaint
        {
            Color = colour.ToSKColor(),
            StrokeWidth = width,
            IsStroke = true,
            IsAntialias = true,
            StrokeCap = SKStrokeCap.Round,
        };
        rp.Canvas.DrawPath(path, paint);
    }
}
