using Naed.Data;
using Naed.Dynamics;
using Naed.Modules;
using static TorchSharp.torch;

namespace Naed.Training;

/// <summary>An <see cref="OutputModel"/> while it trains by the adjoint, from h = 0. Its values are theta.</summary>
internal sealed class OutputNetwork : INetwork<OutputModel>
{
    private readonly SystemShape shape;
    private readonly IObjective objective;
    private readonly ForcedOde ode;

    public OutputNetwork(SystemFit start, IObjective objective, OdeOptions options, Device device)
    {
        (shape, this.objective, Device) = (start.Shape, objective, device);
        Values = Array.ConvertAll(start.Theta, value => (float)value);
        (StepSizes, Decay) = ([.. Values.Select((_, i) => start.Free.Contains(i) ? 1f : 0)], new float[Values.Length]);
        ode = shape.ToBank(start.Theta).CreateOde(options, device);
    }

    public Device Device { get; }

    public float[] Values { get; }

    public float[] StepSizes { get; }

    public float[] Decay { get; }

    public double Differentiate(Batch batch, Span<float> gradient)
    {
        using var scope = NewDisposeScope();
        var bank = Freeze([]).Bank;
        HostMemory.Write([.. bank.Blocks[0].Beta, .. bank.Blocks[0].B], [ode.Beta, ode.B]);
        var readout = tensor(Values[shape.Readout(0, 0)..]).view(shape.Outputs, -1).to(Device).requires_grad_();

        // y = [A D b] (h, x, 1)
        var seen = cat([ode.Trajectory(batch.Signals), batch.Signals.Values, ones_like(batch.Signals.Steps).unsqueeze(2)], 2);
        var outputs = seen.matmul(readout.t());
        var slopes = outputs.detach().cpu().clone();
        double loss = 0;
        for (int s = 0, width = batch.Targets.Length / batch.Durations.Length; s < batch.Durations.Length; s++)
            loss += batch.Differentiate(objective, s, slopes.Floats().Slice(s * width, width));
        if (!double.IsFinite(loss))
            return loss;

        var parts = autograd.grad([outputs], [ode.Beta, ode.B, readout], [slopes.to(Device)]);
        HostMemory.Read([cat([parts[0], parts[1]], 2), parts[2]], gradient);
        return loss / batch.Durations.Length;
    }

    public void Constrain()
    {
    }

    public OutputModel Freeze(IEnumerable<IReadOnlyList<Signal>> training) => new(shape.ToBank([.. Values]));

    public void Dispose() => ode.Dispose();
}
