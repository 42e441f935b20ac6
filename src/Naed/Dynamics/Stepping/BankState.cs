namespace Naed.Dynamics;

/// <summary>The state of a bank along one signal, in constant memory. It allocates nothing after it is made.</summary>
internal sealed class BankState(StepTable table)
{
    // Single precision would lose the small terms of a long integral, so its sum is moved to a double this often.
    private const int StepsInFloat = 4096;

    private readonly Memory<float> slots = table.NewMemory();
    private readonly float[] saved = new float[table.StateFloats];
    private readonly BlockOutputs outputs = table.Bank.Form.Outputs;
    private readonly double[] earlier = new double[table.Bank.Form.Outputs.Count * table.Width];
    private double duration;
    private long steps;

    public void Reset()
    {
        slots.Span[..saved.Length].Clear();
        Array.Clear(earlier);
        (duration, steps) = (0, 0);
    }

    /// <summary>Moves on by dt, to where the inputs have these values. The first call has dt = 0.</summary>
    public void Step(float dt, ReadOnlySpan<float> inputs)
    {
        var memory = slots.Span;
        table.Step(memory, dt, inputs);
        duration += dt;
        if (++steps % StepsInFloat != 0)
            return;
        for (int i = outputs.OfAverage(0) * table.Width; i < earlier.Length; i++)
            (earlier[i], memory[i]) = (earlier[i] + memory[i], 0);
    }

    /// <summary>The features, were the signal to end here.</summary>
    public void Read(Span<float> features)
    {
        var memory = slots.Span;
        memory[..saved.Length].CopyTo(saved);
        table.Step(memory, 0, []);
        for (int f = 0, count = outputs.Count; f < features.Length; f++)
        {
            int at = (f % count * table.Width) + (f / count);
            features[f] = (float)(earlier[at] + memory[at]);
        }

        outputs.Finish(features, [(float)duration]);
        saved.CopyTo(memory);
    }
}
