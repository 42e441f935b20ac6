using TorchSharp.Modules;
using static Naed.Modules.Scalars;
using static TorchSharp.torch;

namespace Naed.Modules;

/// <summary>The neural controlled differential equation of Kidger et al.: dz = F(z) dX, where X = (time, inputs).</summary>
internal sealed class Ncde : BaselineModule
{
    private readonly Linear initial, output, readout;
    private readonly ModuleList<Linear> hidden;

    public Ncde(int inputs, int states, int width, int depth, int classes)
        : base(nameof(Ncde))
    {
        initial = nn.Linear(inputs + 1, states);
        hidden = new([.. Enumerable.Range(0, depth).Select(layer => nn.Linear(layer == 0 ? states : width, width))]);
        output = nn.Linear(width, states * (inputs + 1));
        readout = nn.Linear(states, classes);
        RegisterComponents();
    }

    /// <summary>
    /// RK4 with one step for each interval, along the cubic Hermite path whose slopes are backward differences.
    /// </summary>
    /// <param name="z">[series, states] at the start.</param>
    /// <param name="field">F: [series, states] to [series, states, 1 + inputs].</param>
    /// <param name="batch">The control.</param>
    /// <param name="path">Gets the state after each interval.</param>
    public static Tensor Integrate(Tensor z, Func<Tensor, Tensor> field, SignalBatch batch, List<Tensor>? path = null)
    {
        // dX/ds at the start, middle and end of each interval, where s runs from 0 to 1. It is zero in the padding.
        var dt = batch.Steps.narrow(1, 1, batch.Steps.shape[1] - 1).unsqueeze(2);
        var end = cat([dt, batch.Values.diff(dim: 1) * dt.gt(Constant(0))], 2);
        var slopes = end / dt.clamp_min(Constant(1e-30));
        var start = cat([slopes.narrow(1, 0, 1), slopes.narrow(1, 0, slopes.shape[1] - 1)], 1) * dt;
        var middle = end.Times(1.25).Plus(start, -0.25);
        Tensor[][] control =
        [
            .. new[] { start, middle, end }.Select(part => part.transpose(0, 1).unsqueeze(3).contiguous().unbind()),
        ];

        Tensor Slope(Tensor state, Tensor dx) => field(state).bmm(dx).squeeze(2);
        for (int t = 0; t < control[0].Length; t++)
        {
            using var step = NewDisposeScope();
            var k1 = Slope(z, control[0][t]);
            var k2 = Slope(z.Plus(k1, 0.5), control[1][t]);
            var k3 = Slope(z.Plus(k2, 0.5), control[1][t]);
            var k4 = Slope(z.Plus(k3), control[2][t]);
            z = z.Plus(k1.Plus(k4).Plus(k2.Plus(k3), 2), 1.0 / 6).MoveToOuterDisposeScope();
            path?.Add(z);
        }

        return z;
    }

    // The state moves by F times the whole variation of the signal, so F starts small.
    public override void Initialise(string parameter, Tensor values, Generator generator)
    {
        base.Initialise(parameter, values, generator);
        if (parameter.StartsWith(nameof(output), StringComparison.Ordinal))
            values.mul_(Constant(0.3));
        else if (values.dim() == 1)
            values.uniform_(-0.5, 0.5, generator);
    }

    public override Tensor forward(SignalBatch input)
    {
        var z = initial.call(nn.functional.pad(input.Values.select(1, 0), [1, 0]));
        (Tensor Weight, Tensor Bias)[] layers =
        [
            .. hidden.Append(output).Select(layer => (layer.weight.t(), (Tensor)layer.bias!)),
        ];
        long[] shape = [.. z.shape, -1];
        Tensor Field(Tensor state)
        {
            foreach (var (weight, bias) in layers.AsSpan(..^1))
                state = bias.addmm(state, weight).relu_();
            return layers[^1].Bias.addmm(state, layers[^1].Weight).tanh_().view(shape);
        }

        List<Tensor> path = [z];
        var last = Integrate(z, Field, input, path);
        return readout.call(EachSample ? stack(path, 1) : last);
    }
}
