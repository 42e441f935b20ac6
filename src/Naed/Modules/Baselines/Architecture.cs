using TorchSharp;

namespace Naed.Modules;

/// <summary>What fixes the shapes of a baseline's weights.</summary>
internal sealed record Architecture(ModelSpec Spec, int Inputs, int Scores)
{
    private static readonly Lock Gate = new();

    /// <summary>Whether the read-out comes at every node, and not only at the last.</summary>
    public bool EachSample { get; init; }

    /// <summary>The names and shapes of the module's weights, in the order of the names. It needs no libtorch.</summary>
    public (string Name, long[] Shape)[] Layout => [.. Weights().OrderBy(weight => weight.Name, StringComparer.Ordinal)];

    /// <summary>A float32 module for training, whose weights are still to be set.</summary>
    public BaselineModule Create()
    {
        TorchRuntime.Load();
        var sizes = Spec.Sizes;

        // torch's layers draw their first weights from the global generator, which belongs to the host.
        lock (Gate)
        {
            using var generatorState = torch.random.get_rng_state();
            BaselineModule module = Spec.Kind switch
            {
                ModelKind.Cfn => new Cfn(Inputs, sizes[0], sizes[1], Scores),
                ModelKind.Ncde => new Ncde(Inputs, sizes[0], sizes[1], sizes[2], Scores),
                _ => new Recurrent(Spec.Kind == ModelKind.Lstm, Inputs, sizes[0], sizes[1], Scores),
            };
            torch.random.set_rng_state(generatorState);
            module.EachSample = EachSample;
            return module.to(torch.ScalarType.Float32);
        }
    }

    private IEnumerable<(string Name, long[] Shape)> Weights()
    {
        static (string, long[])[] Linear(string name, int from, int to) =>
            [($"{name}.weight", [to, from]), ($"{name}.bias", [to])];
        if ((Spec.Kind, Spec.Sizes) is (ModelKind.Ncde, [int states, int width, int depth]))
        {
            return
            [
                .. Linear("initial", Inputs + 1, states),
                .. Enumerable.Range(0, depth).SelectMany(layer => Linear($"hidden.{layer}", layer == 0 ? states : width, width)),
                .. Linear("output", width, states * (Inputs + 1)),
                .. Linear("readout", states, Scores),
            ];
        }

        int units = Spec.Sizes[1],
            gates = units * (Spec.Kind == ModelKind.Lstm ? 4 : 1);
        (string, long[])[] Layer(int l, int from) =>
            Spec.Kind == ModelKind.Cfn
                ? [($"w.{l}.weight", [units, from]), .. Linear($"v.{l}", from, 2 * units), ($"u.{l}.weight", [2 * units, units])]
                :
                [
                    ($"layers.weight_ih_l{l}", [gates, from]),
                    ($"layers.bias_ih_l{l}", [gates]),
                    ($"layers.weight_hh_l{l}", [gates, units]),
                    ($"layers.bias_hh_l{l}", [gates]),
                ];
        return
        [
            .. Enumerable.Range(0, Spec.Sizes[0]).SelectMany(l => Layer(l, l == 0 ? Inputs : units)),
            .. Linear("readout", units, Scores),
        ];
    }
}

internal enum ModelKind
{
    Bank,
    Wide,
    Ensemble,
    Poly,
    Fourier,
    Custom,
    Rnn,
    Lstm,
    Cfn,
    Ncde,
    MiniRocket,
    Auto,
    Curves,
}
