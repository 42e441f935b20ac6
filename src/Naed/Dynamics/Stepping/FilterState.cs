using Naed.Basics;

namespace Naed.Dynamics;

/// <summary>The state of the wide blocks along one signal, in constant memory. It allocates nothing after it is made.</summary>
internal sealed class FilterState(FilterBank bank)
{
    private readonly Memory<float>[] memories = Array.ConvertAll(bank.Groups, group => Scratch.Lasting(group.StateFloats));
    private readonly EvenGrid grid = new(bank.Step, bank.Inputs);
    private readonly float[] point = new float[bank.Inputs];
    private long points;

    public void Reset()
    {
        foreach (var memory in memories)
            memory.Span.Clear();
        grid.Reset();
        points = 0;
    }

    /// <inheritdoc cref="BankState.Step"/>
    public void Step(float dt, ReadOnlySpan<float> inputs)
    {
        for (grid.MoveTo(dt, inputs); grid.TryTake(point); points++)
        {
            for (int g = 0; g < memories.Length; g++)
                bank.Groups[g].Advance(memories[g].Span, point, points);
        }
    }

    public void Read(Span<float> features)
    {
        for (int g = 0; g < memories.Length; g++)
            bank.Groups[g].Read(memories[g].Span, points, features);
    }
}
