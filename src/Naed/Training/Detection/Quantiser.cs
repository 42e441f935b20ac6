using System.Numerics.Tensors;
using Naed.Dynamics;

namespace Naed.Training;

/// <summary>
/// Chooses stored states by farthest-point sampling (Gonzalez, 1985), so that rare kinds of normal running get one too. Then each
/// moves to the mean of the points nearest to it, which takes its noise away.
/// </summary>
internal static class Quantiser
{
    /// <summary>With up to so many more codes, for the points that lie beyond a radius. The old codes do not move.</summary>
    public static Codebook Extend(Codebook old, Codebook points, int count, float radius)
    {
        float[] room = new float[points.Room], least = new float[points.Count];
        for (int i = 0; i < least.Length; i++)
            least[i] = old.Squares(points[i], default);
        List<float> codes = [.. old.Codes];
        for (int added = 0; added < count && least.Length > 0; added++)
        {
            int farthest = TensorPrimitives.IndexOfMax(least);
            if (least[farthest] <= radius * radius)
                break;
            codes.AddRange(points[farthest]);
            points.Squares(points[farthest], room);
            TensorPrimitives.Min(least, room.AsSpan(0, least.Length), least);
        }

        var chosen = new Codebook([.. codes]);
        float[] means = [.. codes], squares = new float[chosen.Room];
        int[] members = new int[chosen.Count];
        for (int i = 0; i < points.Count && chosen.Count > old.Count; i++)
        {
            int code = chosen.Nearest(points[i], squares);
            members[code]++;
            for (int j = 0, at = code * Codebook.Width; j < Codebook.Width && code >= old.Count; j++, at++)
                means[at] += (points[i][j] - means[at]) / members[code];
        }

        return new(means);
    }
}
