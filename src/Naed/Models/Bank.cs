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

    public IEnumerable<float> Coefficients => Blocks.SelectMany(block => block.Coefficients).Concat(Bias);

    public float[] Gather(Func<Block, float[]> part) => [.. Blocks.SelectMany(part)];

    /// <summary>Combines two models of one shape, coefficient by coefficient, into new arrays.</summary>
    public Bank Zip(Bank other, Func<float, float, float> combine)
    {
        float[] Each(float[] mine, float[] theirs) => [.. mine.Zip(theirs, combine)];
        var blocks = Blocks.Zip(other.Blocks, (a, b) => a with { Beta = Each(a.Beta, b.Beta), B = Each(a.B, b.B), A = Each(a.A, b.A) });
        return new Bank(Form, [.. blocks], Each(Bias, other.Bias));
    }

    public double[][] Scores(IReadOnlyList<Signal> signals, int threads) => [.. Features(signals, threads).Select(row => Scores(row))];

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

    /// <summary>For each signal, block by block, the final state and the time averages. Built-in terms need no libtorch.</summary>
    public float[][] Features(IReadOnlyList<Signal> signals, int threads)
    {
        int length = signals.Max(s => s.Length), width = Blocks.Count * Form.Features;
        using Scratch steps = new((long)signals.Count * length), values = new((long)signals.Count * length * Inputs);
        for (int s = 0; s < signals.Count; s++)
            signals[s].Pad(steps.Span.Slice(s * length, length), values.Span.Slice(s * length * Inputs, length * Inputs));
        if (Form.Kernel(Inputs) is not { } kernel)
            return [.. TensorFeatures(steps.Span.ToArray(), values.Span.ToArray(), length).Chunk(width)];

        float[] outputs = new float[signals.Count * width];
        using (var solve = FusedSolve.Begin(kernel, Gather(b => b.Beta), Gather(b => b.B), values.Span, steps.Span, signals.Count, threads))
            solve.Forward(outputs, keepStates: false);
        float[][] features = [.. outputs.Chunk(width)];
        for (int s = 0; s < signals.Count; s++)
        {
            float duration = signals[s].Steps.Sum();
            for (int first = 0; first < width; first += Form.Features)
            {
                foreach (ref float integral in features[s].AsSpan(first + Form.States, Form.Averages.Count))
                    integral /= duration;
            }
        }

        return features;
    }

    /// <summary>A module with these blocks' beta and B.</summary>
    public ForcedOde CreateOde(OdeOptions options)
    {
        var ode = Form.CreateOde(Inputs, options with { Blocks = Blocks.Count });
        using var scope = NewDisposeScope();
        using var unrecorded = no_grad();
        ode.Beta.copy_(tensor(Gather(b => b.Beta), ode.Beta.shape));
        ode.B.copy_(tensor(Gather(b => b.B), ode.B.shape));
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

    private float[] TensorFeatures(float[] steps, float[] values, int length)
    {
        using var serial = new SerialTorch();
        using var ode = CreateOde(new());
        using var scope = NewDisposeScope();
        using var unrecorded = no_grad();
        var batch = SignalBatch.FromSteps(tensor(values).view(-1, length, Inputs), tensor(steps).view(-1, length));
        return [.. ode.Solve(batch).data<float>()];
    }
}
