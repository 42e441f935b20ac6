using MathNet.Numerics.LinearAlgebra;
using Naed.Analysis;
using Naed.Basics;
using ScottPlot;

namespace Naed.Plots;

/// <summary>A block's vector field, class regions, fixed points and trajectories in one square of a plane.</summary>
internal sealed class PhasePortrait
{
    private const int Side = 400, RegionCells = 256, ArrowsAcross = 19;

    private readonly BlockView view;
    private readonly Plane plane;
    private readonly CoordinateRect area;
    private readonly IReadOnlyList<FixedPoint> fixedPoints;

    private PhasePortrait(BlockView view)
    {
        this.view = view;
        Vector<double>[] visited = [.. view.Paths.SelectMany(path => path.States)];
        plane = Plane.For(view.Field.States, [.. visited, .. view.Ends.Select(end => end.State)]);

        // All of the trajectories, and the middle half of the other final states
        Coordinates[] points = [.. visited.Select(plane.Project)], ends = [.. view.Ends.Select(end => plane.Project(end.State))];
        (double Low, double High) Range(Func<Coordinates, double> axis)
        {
            double[] bulk =
            [
                .. points.Select(axis).Concat(ends.Select(axis).Order().Take((ends.Length / 4)..^(ends.Length / 4))),
            ];
            return bulk.Length == 0 ? (-4.5, 4.5) : (bulk.Min(), bulk.Max());
        }

        var (x, y) = (Range(point => point.X), Range(point => point.Y));
        double reach = Math.Max(0.56 * Math.Max(x.High - x.Low, y.High - y.Low), 1e-3),
            cx = (x.Low + x.High) / 2,
            cy = (y.Low + y.High) / 2;
        area = new(cx - reach, cx + reach, cy - reach, cy + reach);

        // Those of more states lie off the plane, and would contradict its arrows.
        fixedPoints =
            view.Field.States > 2
                ? []
                : FixedPointSearch.In(view.Field, plane.State(cx, cy), reach, Equations.IsAffine(view.Block));
    }

    public static Figure Of(BlockView view) => view.Field.States == 1 ? PhaseLine.Of(view) : new PhasePortrait(view).ToFigure();

    /// <summary>Filled if stable, open if unstable and a cross if a saddle.</summary>
    public static void MarkFixedPoints(Plot plot, IEnumerable<(FixedPoint Point, Coordinates At)> points)
    {
        foreach (var kind in points.GroupBy(p =>
                p.Point.Kind == FixedPointKind.Saddle ? "saddle"
                : p.Point.Damping > 0 ? "stable point"
                : "unstable point"))
        {
            var markers = plot.Add.Markers(
                kind.Select(p => p.At).ToArray(),
                kind.Key == "saddle" ? MarkerShape.Eks : MarkerShape.FilledCircle,
                9,
                Colors.Black);
            (markers.LegendText, markers.MarkerLineWidth) = (kind.Key, 2);
            if (kind.Key == "unstable point")
            {
                (markers.MarkerFillColor, markers.MarkerStyle.OutlineColor, markers.MarkerStyle.OutlineWidth) = (
                    Colors.White,
                    Colors.Black,
                    1.5f);
            }
        }
    }

    private Figure ToFigure()
    {
        string paths = view.Paths.Count > 0 ? " Each line is a typical series of its class, and ends in a square." : "";
        string some = view.Classes.Count < view.Equations.Labels.Count
            ? $" Only {(view.IsWhole || view.Paths.Count == 0 ? "the first" : "the block's best")} {view.Classes.Count} " +
                "classes are drawn."
            : "";
        string caption = view.IsWhole
            ? "Grey arrows are the unforced field, and shades the class given to each final state; " +
                $"the bold arrows are the rows of A.{paths}" +
                (view.Ends.Count > 0 ? " Dots are the final states of other series." : "")
            : $"Block {view.Block.Number}{Rhythm()}. Grey arrows are its unforced field, " +
                $"and shades the class that time spent there favours.{paths}";
        return new(caption + some + plane.Statement, Draw, width: Side + 250, height: Side + 65);
    }

    private string Rhythm() => fixedPoints is [var rest, ..]
        ? $": {(rest.Frequency > 0 ? $"frequency {Digits.Significant(rest.Frequency, 3)}" : "no oscillation")} and damping " +
            $"{Digits.Significant(rest.Damping, 3)} for each unit of time"
        : "";

    private void Draw(Plot plot)
    {
        plot.Add.Plottable(Raster.OfRegions(area, RegionCells, RegionColour));
        plot.Add.Plottable(new Arrows([.. FieldArrows()], Style.Faint, width: 1, head: 4));
        foreach (var ends in view.Ends.Where(end => view.Classes.Contains(end.Class)).Take(200).GroupBy(end => end.Class))
        {
            plot.Add.Markers(
                ends.Select(end => plane.Project(end.State)).ToArray(),
                MarkerShape.FilledCircle,
                4,
                Style.Colour(view.Ink(ends.Key)).WithAlpha(0.55));
        }

        foreach (var (k, states) in view.Paths)
        {
            Coordinates[] path = [.. states.Select(plane.Project)];
            plot.Line(path.Select(p => p.X), path.Select(p => p.Y), view.Ink(k)).LineWidth = view.IsWhole ? 2 : 1.1f;
        }

        if (view.IsWhole)
            DrawReadout(plot);
        foreach (var (k, states) in view.Paths)
        {
            var end = plot.Add.Marker(plane.Project(states[^1]), MarkerShape.FilledSquare, 11, Style.Colour(view.Ink(k)));
            (end.MarkerStyle.OutlineColor, end.MarkerStyle.OutlineWidth) = (Colors.White, 1.5f);
        }

        plot.Legend.ManualItems.AddRange(view.Legend);
        MarkFixedPoints(
            plot,
            fixedPoints
                .Select(point => (point, At: plane.Project(CreateVector.DenseOfEnumerable(point.State))))
                .Where(p => area.Contains(p.At)));
        plot.Axes.SetLimits(area);
        plot.Label(plane.X, plane.Y);
        plot.HideGrid();
        plot.ShowLegend(Edge.Right);
        plot.Layout.Fixed(new PixelPadding(65, 185, 55, 10));
    }

    private Color RegionColour(int column, int row) =>
        view.Shade(
            plane.State(
                area.Left + ((column + 0.5) / RegionCells * area.Width),
                area.Top - ((row + 0.5) / RegionCells * area.Height)));

    // Lengths go as the square root of the speed, so that slow regions still show their direction.
    private IEnumerable<(Coordinates, Coordinates)> FieldArrows()
    {
        double spacing = area.Width / ArrowsAcross;
        var field = (
            from i in Enumerable.Range(0, ArrowsAcross * ArrowsAcross)
            let at = new Coordinates(
                area.Left + (((i % ArrowsAcross) + 0.5) * spacing),
                area.Bottom + (((i / ArrowsAcross) + 0.5) * spacing))
            let rate = plane.Project(view.Field.At(plane.State(at.X, at.Y)))
            let speed = double.Hypot(rate.X, rate.Y)
            where speed is > 0 and < double.PositiveInfinity
            select (at, rate, speed)).ToList();
        double fastest = field.Select(arrow => arrow.speed).DefaultIfEmpty().Max();
        return
            from arrow in field
            let half = 0.42 * spacing / Math.Sqrt(arrow.speed * fastest)
            select (Along(arrow.at, -half, arrow.rate), Along(arrow.at, half, arrow.rate));
    }

    // The rows of A, less their mean, from where the scores are most nearly equal
    private void DrawReadout(Plot plot)
    {
        Vector<double> Centred(double x, double y)
        {
            var scores = CreateVector.Dense(view.Scores(plane.State(x, y)));
            return scores - scores.Average();
        }

        var centre = area.Center;
        var here = Centred(centre.X, centre.Y);
        var rows = CreateMatrix.DenseOfColumnVectors(
            Centred(centre.X + area.Width, centre.Y) - here,
            Centred(centre.X, centre.Y + area.Width) - here);
        double longest = rows.RowNorms(2).Maximum();
        if (longest is not (> 0 and < double.PositiveInfinity))
            return;
        var shift = (
            rows.TransposeThisAndMultiply(rows) + (1e-4 * longest * longest * CreateMatrix.DenseIdentity<double>(2))
        ).Solve(-here * rows);
        var root = shift.InfinityNorm() < 0.4 ? Along(centre, area.Width, new(shift[0], shift[1])) : centre;
        foreach (int k in view.Classes)
        {
            (Coordinates, Coordinates)[] arrow = [(root, Along(root, 0.17 * area.Width / longest, new(rows[k, 0], rows[k, 1])))];
            plot.Add.Plottable(new Arrows(arrow, Colors.White, width: 5.5f, head: 10));
            plot.Add.Plottable(new Arrows(arrow, Style.Colour(view.Ink(k)).Darken(0.25), width: 3, head: 10));
        }
    }

    private static Coordinates Along(Coordinates from, double by, Coordinates direction) =>
        new(from.X + (by * direction.X), from.Y + (by * direction.Y));
}
