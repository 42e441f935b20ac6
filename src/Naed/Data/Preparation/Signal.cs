namespace Naed;

/// <summary>A series as a model takes it: no gaps, scaled, in the model's time.</summary>
/// <param name="Steps">The time since the sample before; 0 for the first.</param>
/// <param name="Values">[samples, inputs].</param>
internal sealed record Signal(float[] Steps, float[] Values)
{
    public int Length => Steps.Length;

    public int Inputs => Values.Length / Steps.Length;

    /// <summary>Fills [series, samples] and [series, samples, inputs].</summary>
    public static void Pad(IReadOnlyList<Signal> signals, Span<float> steps, Span<float> values)
    {
        int length = steps.Length / signals.Count, row = values.Length / signals.Count;
        for (int s = 0; s < signals.Count; s++)
            signals[s].Pad(steps.Slice(s * length, length), values.Slice(s * row, row));
    }

    /// <summary>Writes the signal at the start of rows that may be longer, and zeroes the rest.</summary>
    public void Pad(Span<float> steps, Span<float> values)
    {
        Steps.CopyTo(steps);
        steps[Steps.Length..].Clear();
        Values.CopyTo(values);
        values[Values.Length..].Clear();
    }
}
