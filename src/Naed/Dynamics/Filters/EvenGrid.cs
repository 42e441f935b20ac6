using System.Numerics.Tensors;
using Naed.Data;

namespace Naed.Dynamics;

/// <summary>Follows a signal that is linear between its nodes, and gives its values at 0, step, 2 step, ...</summary>
internal sealed class EvenGrid(double step, int inputs)
{
    // Steps are rounded to single precision, so a node this close to a point, in steps, is taken to be it.
    public const double Snap = 1e-3;

    private readonly float[] before = new float[inputs], after = new float[inputs];

    // In steps: the length of the present interval, and how far into it the next point lies.
    private double length, next;

    /// <summary>[points, inputs]; the signal's own array if it is on the grid already.</summary>
    public static float[] Of(Signal signal, double step)
    {
        var steps = signal.Steps.AsSpan(1);
        if (TensorPrimitives.Min(steps) > step * (1 - Snap) && TensorPrimitives.Max(steps) < step * (1 + Snap))
            return signal.Values;
        var grid = new EvenGrid(step, signal.Inputs);
        List<float> values = [];
        Span<float> point = new float[signal.Inputs];
        for (int t = 0; t < signal.Length; t++)
        {
            for (grid.MoveTo(signal.Steps[t], signal.Values.AsSpan(t * signal.Inputs, signal.Inputs)); grid.TryTake(point);)
                values.AddRange(point);
        }

        return [.. values];
    }

    public void Reset() => (length, next) = (0, 0);

    /// <summary>Goes on to a node, once all points before the last have been taken. The first has dt = 0.</summary>
    public void MoveTo(float dt, ReadOnlySpan<float> values)
    {
        (next, length) = (next - length, dt / step);
        after.CopyTo(before, 0);
        values.CopyTo(after);
    }

    public bool TryTake(Span<float> point)
    {
        if (next > length + Snap)
            return false;
        bool atNode = next > length - Snap;
        for (int i = 0; i < point.Length; i++)
            point[i] = atNode ? after[i] : float.Lerp(before[i], after[i], (float)(next / length));
        next = (atNode ? length : next) + 1;
        return true;
    }
}
