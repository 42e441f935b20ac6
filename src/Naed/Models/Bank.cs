using Naed.Fused;
using static TorchSharp.torch;

namespace Naed;

/// <summary>
/// A NAED model as plain numbers: blocks that one signal drives, and a linear read-out. The paper's model is a bank of one
/// block without averages.
/// </summary>
internal sealed record Bank(BlockForm Form, IReadOnlyList<Block> Blocks, float[] Bias) : IFittedModel
{
    public int Inputs => Blocks[0].B.Length / Form.States;

    public int Classes => Bias.Length;

    public int Parameters => Coefficients.Count(value => value != 0);

    public int NonzeroBeta => Gather(block => block.Beta).Count(value => value != 0);

    public IEnumerable<float> Coefficients => Blocks.SelectMany(block => block.Coefficients).Concat(Bias);

    public IReadOnlyList<NamedArray> Arrays =>
        [
            new("beta", [Blocks.Count, Form.States, Form.TermNames.Count], Gather(block => block.Beta)),
            new("forcing", [Blocks.Count, Form.States, Inputs], Gather(block => block.B)),
            new(
                "readout",
                [Classes, Blocks.Count, Form.Features],
                [
                    .. Enumerable
                        .Range(0, Classes)
                        .SelectMany(k => Gather(block => block.A[(k * Form.Features)..((k + 1) * Form.Features)])),
                ]),
            new("bias", [Classes], Bias),
        ];

    public float[] Gather(Func<Block, float[]> part) => [.. Blocks.SelectMany(part)];

    /// <summary>Combines two models of one shape, coefficient by coefficient, into new arrays.</summary>
    public Bank Zip(Bank other, Func<float, float, float> combine)
    {
        float[] Each(float[] mine, float[] theirs) => [.. mine.Zip(theirs, combine)];
        var blocks = Blocks.Zip(other.Blocks, (a, b) =>
            a with
            {
                Beta = Each(a.Beta, b.Beta),
                B = Each(a.B, b.B),
                A = Each(a.A, b.A),
            });
        return new Bank(Form, [.. blocks], Each(Bias, other.Bias));
    }

    public double[][] Scores(IReadOnlyList<Signal> signals, int threads) =>
        [.. Features(signals, threads).Select(row => Scores(row))];

    /// <summary>A features + b.</summary>
    public double[] Scores(ReadOnlySpan<float> features)
    {
        double[] scores = Array.ConvertAll(Bias, b => (double)b);
        for (int g = 0; g < Blocks.Count; g++)
            AddScores(g, features, scores);
        return scores;
    }

    /// <summary>What one block gives to each class, less the mean over the classes, which softmax ignores.</summary>
    public double[] CentredScores(int block, ReadOnlySpan<float> features)
    {
        double[] scores = new double[Classes];
        AddScores(block, features, scores);
        double mean = scores.Average();
        return Array.ConvertAll(scores, score => score - mean);
    }

    /// <summary>
    /// For each signal, block by block, the final state and the time averages. Built-in terms need no libtorch.
    /// </summary>
    public float[][] Features(IReadOnlyList<Signal> signals, int threads)
    {
        int length = signals.Max(s => s.Length), width = Blocks.Count * Form.Features;
        if (Form.Kernel(Inputs) is not { } kernel)
            return [.. TensorFeatures(signals).Chunk(width)];
        using Scratch steps = new((long)signals.Count * length), values = new((long)signals.Count * length * Inputs);
        Signal.Pad(signals, steps.Span, values.Span);
        float[] outputs = new float[signals.Count * width];
        using (
            var solve = FusedSolve.Begin(
                kernel,
                Gather(b => b.Beta),
                Gather(b => b.B),
                values.Span,
                steps.Span,
                signals.Count,
                threads))
        {
            solve.Forward(outputs, keepStates: false);
        }

        Form.IntegralsToAverages(outputs, [.. signals.Select(signal => signal.Steps.Sum())]);
        return [.. outputs.Chunk(width)];
    }

    /// <summary>A module with these blocks' beta and B.</summary>
    public ForcedOde CreateOde(OdeOptions options)
    {
        var ode = Form.CreateOde(Inputs, options with { Blocks = Blocks.Count });
        HostMemory.Write([.. Gather(b => b.Beta), .. Gather(b => b.B)], [ode.Beta, ode.B]);
        return ode;
    }

    private void AddScores(int block, ReadOnlySpan<float> features, Span<double> scores)
    {
        int width = Form.Features;
        float[] a = Blocks[block].A;
        for (int k = 0; k < scores.Length; k++)
        {
            for (int f = 0; f < width; f++)
                scores[k] += (double)a[(k * width) + f] * features[(block * width) + f];
        }
    }

    private float[] TensorFeatures(IReadOnlyList<Signal> signals)
    {
        using var serial = new SerialTorch();
        using var ode = CreateOde(new());
        using var scope = NewDisposeScope();
        using var unrecorded = no_grad();
        return [.. ode.Solve(SignalBatch.FromSignals(signals)).data<float>()];
    }
}
