using TorchSharp.Modules;
using static TorchSharp.torch;

namespace Naed.Modules;

/// <summary>libtorch's tanh RNN or LSTM.</summary>
internal sealed class Recurrent : BaselineModule
{
    private readonly nn.Module layers;
    private readonly Linear readout;
    private readonly int units;

    public Recurrent(bool gated, int inputs, int depth, int units, int classes)
        : base(nameof(Recurrent))
    {
        this.units = units;
        layers = gated ? nn.LSTM(inputs, units, depth) : nn.RNN(inputs, units, depth, nn.NonLinearities.Tanh);
        readout = nn.Linear(units, classes);
        RegisterComponents();
    }

    // libtorch adds two biases where one would do.
    public override bool IsHeld(string parameter) => parameter.Contains("bias_hh", StringComparison.Ordinal);

    // Glorot input weights, orthogonal recurrent weights and forget gates that start open.
    public override void Initialise(string parameter, Tensor values, Generator generator)
    {
        base.Initialise(parameter, values, generator);
        if (parameter.Contains("weight_ih", StringComparison.Ordinal))
        {
            double size = Math.Sqrt(6.0 / values.shape.Sum());
            values.uniform_(-size, size, generator);
        }
        else if (parameter.Contains("weight_hh", StringComparison.Ordinal))
        {
            var (q, r) = linalg.qr(values.normal_(0, 1, generator));
            values.copy_(q * r.diag().sign());
        }
        else if (parameter.Contains("bias_ih", StringComparison.Ordinal) && layers is LSTM)
        {
            values.narrow(0, units, units).fill_(Scalars.Constant(1));
        }
    }

    public override Tensor forward(SignalBatch input)
    {
        // With gradients off, libtorch 2.10 takes another LSTM kernel, whose results are wrong for a single input.
        using var recording = enable_grad();
        var x = input.Values.transpose(0, 1).contiguous();
        return readout.call(Seen(layers is LSTM lstm ? lstm.call(x).Item1 : ((RNN)layers).call(x).Item1, input));
    }
}
