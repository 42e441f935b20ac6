using static TorchSharp.torch;

namespace Naed;

/// <summary>A trained RNN, LSTM, CFN or NCDE as plain numbers.</summary>
internal sealed record Baseline(Architecture Architecture, IReadOnlyList<NamedArray> Arrays) : IFittedModel
{
    public int Parameters => Arrays.Sum(array => array.Values.Count(value => value != 0));

    public double[][] Scores(IReadOnlyList<Signal> signals, int threads)
    {
        using var serial = new SerialTorch();
        using var module = Architecture.Create();
        using var scope = NewDisposeScope();
        using var unrecorded = no_grad();
        HostMemory.Write([.. Arrays.SelectMany(array => array.Values)], module.Weights.Select(p => p.Value));
        return
        [
            .. module
                .call(SignalBatch.FromSignals(signals))
                .data<float>()
                .Select(score => (double)score)
                .Chunk(Architecture.Classes),
        ];
    }
}
