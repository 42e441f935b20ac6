using TorchSharp.Modules;
using static TorchSharp.torch;

namespace Naed.Modules;

/// <summary>
/// The chaos-free network of Laurent and von Brecht: h = f tanh(h) + g tanh(W x), with gates (f, g) = sigmoid(U h + V x + c).
/// </summary>
internal sealed class Cfn : BaselineModule
{
    private readonly ModuleList<Linear> w, v, u;
    private readonly Linear readout;
    private readonly int units;

    public Cfn(int inputs, int depth, int units, int classes)
        : base(nameof(Cfn))
    {
        this.units = units;
        ModuleList<Linear> Each(Func<int, Linear> create) =>
            new([.. Enumerable.Range(0, depth).Select(l => create(l == 0 ? inputs : units))]);
        w = Each(size => nn.Linear(size, units, hasBias: false));
        v = Each(size => nn.Linear(size, 2 * units));
        u = Each(_ => nn.Linear(units, 2 * units, hasBias: false));
        readout = nn.Linear(units, classes);
        RegisterComponents();
    }

    public override void Initialise(string parameter, Tensor values, Generator generator)
    {
        if (parameter.StartsWith(nameof(readout), StringComparison.Ordinal))
            base.Initialise(parameter, values, generator);
        else if (values.dim() == 1)
            values.fill_(Scalars.Constant(-1)).narrow(0, 0, units).neg_();
        else
            values.uniform_(-0.07, 0.07, generator);
    }

    public override Tensor forward(SignalBatch input)
    {
        var x = input.Values.transpose(0, 1);
        for (int layer = 0; layer < w.Count; layer++)
            x = Layer(layer, x);
        return readout.call(Seen(x, input));
    }

    // What depends on x alone is computed for all samples at once.
    private Tensor Layer(int layer, Tensor x)
    {
        Tensor[] candidates = w[layer].call(x).tanh().unbind(), drives = v[layer].call(x).unbind();
        var recurrent = u[layer].weight.t();
        var states = new Tensor[candidates.Length];
        var h = zeros_like(candidates[0]);
        for (int t = 0; t < states.Length; t++)
        {
            Tensor[] gates = drives[t].addmm(h, recurrent).sigmoid_().chunk(2, 1);
            states[t] = h = (gates[0] * h.tanh()).PlusProduct(gates[1], candidates[t]);
        }

        return stack(states);
    }
}
