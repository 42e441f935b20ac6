using System.Text;
using Naed.Basics;
using ScottPlot;

namespace Naed.Plots;

/// <summary>A finished plot. A notebook shows it; <see cref="Save"/> writes it.</summary>
[TypeFormatterSource(typeof(NotebookFormatter))]
public sealed class Figure : IDisplayable
{
    // Pixels of a PNG for each unit of the SVG
    private const int PngScale = 2;

    private const int CaptionWidth = 560;

    // ScottPlot's font cache is not safe for several threads.
    private static readonly Lock Gate = new();

    private readonly Action<Plot> draw;

    internal Figure(string caption, Action<Plot> draw, int width = 560, int height = 380) =>
        (Caption, this.draw, Width, Height) = (caption, draw, width, height);

    /// <summary>What the figure shows.</summary>
    public string Caption { get; }

    internal int Width { get; }

    internal int Height { get; }

    /// <summary>Writes a .png or .svg file, whole or not at all.</summary>
    public void Save(string path)
    {
        byte[] bytes = Path.GetExtension(Given.NotNull(path)).ToLowerInvariant() switch
        {
            ".png" => Render(plot =>
            {
                plot.ScaleFactor = PngScale;
                return plot.GetImageBytes(PngScale * Width, PngScale * Height, ImageFormat.Png);
            }),
            ".svg" => Encoding.UTF8.GetBytes(ToSvg()),
            _ => throw new InputException($"{path}: a figure is saved as .png or .svg. Change the extension."),
        };
        AtomicFile.Write(path, stream => stream.Write(bytes));
    }

    /// <summary>The figure as an SVG document.</summary>
    public string ToSvg() => CompactSvg.From(Render(AsSvg), Width, Height);

    // As an image, the SVG's identifiers cannot clash with those of other figures on the page.
    string IDisplayable.ToHtml() =>
        $"<figure style=\"max-width:{Math.Max(Width, CaptionWidth)}px\"><img alt=\"{Escape.Html(Caption)}\" " +
        $"width=\"{Width}\" style=\"max-width:100%\" " +
        $"src=\"data:image/svg+xml;base64,{Convert.ToBase64String(Encoding.UTF8.GetBytes(ToSvg()))}\">" +
        $"<figcaption>{Escape.Html(Caption)}</figcaption></figure>\n";

    // ScottPlot's own method draws a bitmap of the plot first.
    private string AsSvg(Plot plot)
    {
        using var bytes = new MemoryStream();
        using (var canvas = SkiaSharp.SKSvgCanvas.Create(new(0, 0, Width, Height), bytes))
        {
            plot.RenderManager.ClearCanvasBeforeEachRender = false;
            plot.Render(canvas, Width, Height);
        }

        return Encoding.UTF8.GetString(bytes.ToArray());
    }

    private T Render<T>(Func<Plot, T> output)
    {
        lock (Gate)
        {
            using var plot = Style.NewPlot();
            draw(plot);
            return output(plot);
        }
    }
}
