using ScottPlot;

namespace Naed.Plots;

/// <summary>Something drawn straight on the canvas, with no say in the limits or the legend.</summary>
internal abstract class Drawing : IPlottable
{
    public bool IsVisible { get; set; } = true;

    public IAxes Axes { get; set; } = new Axes();

    public IEnumerable<LegendItem> LegendItems => [];

    public AxisLimits GetAxisLimits() => AxisLimits.NoLimits;

    public abstract void Render(RenderPack rp);
}
