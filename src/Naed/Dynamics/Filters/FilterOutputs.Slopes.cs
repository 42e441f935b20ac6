using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Naed.Basics;
using Lane = System.Runtime.Intrinsics.Vector512<float>;

namespace Naed.Dynamics;

internal sealed unsafe partial class FilterOutputs
{
    /// <summary>The gradient of weights . features by the states [reads, states, lanes] of a whole signal.</summary>
    public Scratch Slopes(ReadOnlySpan<float> trace, ReadOnlySpan<float> weights)
    {
        var slopes = new Scratch(trace.Length);
        slopes.Span.Clear();
        fixed (float* h = trace, result = slopes.Span)
        {
            AddRampSlopes((Lane*)h, trace.Length / (M * Lanes), weights, (Lane*)result);
            AddDistanceSlopes(trace, weights, slopes.Span);
        }

        return slopes;
    }

    // A ramp has slope 1 where it is not cut.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddRampSlopes(Lane* trace, int reads, ReadOnlySpan<float> weights, Lane* slopes)
    {
        Lane* shares = stackalloc Lane[L];
        fixed (float* table = ofRamps.Span)
        {
            for (int p = 0; p < projections; p++)
            {
                for (int i = 0; i < L * Lanes; i++)
                {
                    var (l, lane) = Math.DivRem(i, Lanes);
                    ((float*)shares)[i] = lane < filters.Length && p < filters[lane].ProjectionCount
                        && l < filters[lane].LevelCount
                        ? weights[offsets[lane] + (p * filters[lane].LevelCount) + l] * (float)Share(lane, reads)
                        : 0;
                }

                Lane* c = (Lane*)table + (p * (M + L));
                var projection = new StateLanes<Lane, WideLanes>(c);
                var left = Lane.One;
                for (int at = (reads - 1) * M; at >= 0; at -= M, left = (left * keep) + Vector512.Create(FilterGroup.Trickle))
                {
                    Lane z = projection.Dot(trace + at, default), slope = Lane.Zero;
                    for (int l = 0; l < L; l++)
                        slope += Vector512.LessThan(Vector512.Abs(z - c[M + l]), Lane.One) & shares[l];
                    for (int i = 0; i < M; i++)
                        slopes[at + i] += c[i] * slope * left;
                }
            }
        }
    }

    // A least distance depends only on the read at which it is reached: by (v - s) / d, and through v = h / (|h| + floor).
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddDistanceSlopes(ReadOnlySpan<float> trace, ReadOnlySpan<float> weights, Span<float> slopes)
    {
        int reads = trace.Length / (M * Lanes);
        using Scratch views = new(trace.Length), sizes = new(reads * Lanes);
        trace.CopyTo(views.Span);
        Span<float> away = stackalloc float[M];
        fixed (float* v = views.Span, size = sizes.Span, table = ofShapelets.Span)
        {
            for (int read = 0; read < reads && shapelets > 0; read++)
                ((Lane*)size)[read] = View((Lane*)v + (read * M));
            for (int j = 0; j < shapelets; j++)
            {
                var shapelet = new StateLanes<Lane, WideLanes>((Lane*)table + (j * M));
                var (least, nearest) = (Lane.Zero, Vector512.Create(-1));
                for (int read = 0; read < reads; read++)
                {
                    var now = shapelet.Dot((Lane*)v + (read * M), ((Lane*)size)[read]);
                    least *= keep;
                    nearest =
                        Vector512.ConditionalSelect(Vector512.LessThan(now, least).AsInt32(), Vector512.Create(read), nearest);
                    least = Vector512.MinNative(least, now);
                }

                for (int lane = 0; lane < filters.Length; lane++)
                {
                    var (filter, at) = (filters[lane], (nearest[lane] * M * Lanes) + lane);
                    if (j >= filter.ShapeletCount || nearest[lane] < 0)
                        continue;
                    float distance = OutputFormulas<Lane, WideLanes>.Distance(least + Vector512.Create(squares, j * Lanes))[lane];
                    float along = 0, square = 0, weight = weights[offsets[lane] + filter.Levels.Length + j] / distance;
                    weight *= MathF.Pow(keep[lane], reads - 1 - nearest[lane]);
                    int first = filter.Normalises ? 1 : 0;
                    for (int i = first; i < M; i++)
                    {
                        away[i] = weight * (v[at + (i * Lanes)] - filter.Shapelets[(j * M) + i]);
                        along += away[i] * v[at + (i * Lanes)];
                        square += trace[at + (i * Lanes)] * trace[at + (i * Lanes)];
                    }

                    float norm = MathF.Sqrt(square) + 1e-20f;
                    for (int i = first; i < M; i++)
                    {
                        slopes[at + (i * Lanes)] += filter.Normalises
                            ? (away[i] - (along * trace[at + (i * Lanes)] / norm)) / (norm + (float)Filter.ShapeFloor)
                            : away[i];
                    }
                }
            }
        }
    }
}
