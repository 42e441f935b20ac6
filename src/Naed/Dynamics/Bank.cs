using Naed.Basics;
using Naed.Data;

namespace Naed.Dynamics;

/// <summary>The coefficients of one small system, in model time. The arrays are row-major.</summary>
/// <param name="Number">Its name, from 1; pruning does not renumber.</param>
/// <param name="Rate">The rate that sets its own time unit, in which it trains.</param>
/// <param name="Beta">[states, terms].</param>
/// <param name="B">[states, inputs].</param>
/// <param name="A">[scores, outputs]: its part of the read-out.</param>
internal sealed record Block(int Number, float Rate, float[] Beta, float[] B, float[] A)
{
    public IEnumerable<float> Coefficients => Beta.Concat(B).Concat(A);

    public int Parameters => Coefficients.Count(value => value != 0);
}

/// <summary>
/// A NAED model as plain numbers: blocks that one signal drives, and a linear read-out of their outputs, which are its features.
/// The paper's model is a bank of one block without averages.
/// </summary>
internal sealed record Bank(BlockForm Form, IReadOnlyList<Block> Blocks, float[] Bias) : IScorer
{
    public int Inputs => Blocks[0].B.Length / Form.States;

    public int ScoreCount => Bias.Length;

    public int FeatureCount => Blocks.Count * Form.Outputs.Count;

    public int Parameters => Coefficients.Count(value => value != 0);

    public int NonzeroBeta => Gather(block => block.Beta).Count(value => value != 0);

    public IEnumerable<float> Coefficients => Blocks.SelectMany(block => block.Coefficients).Concat(Bias);

    public IReadOnlyList<NamedArray> Arrays =>
    [
        new("beta", [Blocks.Count, Form.States, Form.TermNames.Count], Gather(block => block.Beta)),
        new("forcing", [Blocks.Count, Form.States, Inputs], Gather(block => block.B)),
        new("readout", [ScoreCount, Blocks.Count, Form.Outputs.Count], [.. Bias.SelectMany((_, k) => WeightsOf(k))]),
        new("bias", [ScoreCount], Bias),
    ];

    Bank IScorer.Equations => this;

    public float[] Gather(Func<Block, float[]> part) => [.. Blocks.SelectMany(part)];

    /// <summary>The weight of each feature in one score.</summary>
    public float[] WeightsOf(int score) => Gather(block => block.A.AsSpan(score * Form.Outputs.Count, Form.Outputs.Count).ToArray());

    /// <summary>The same model in arrays of its own, which may be changed.</summary>
    public Bank Copy() =>
        new(Form, [.. Blocks.Select(block => block with { Beta = [.. block.Beta], B = [.. block.B], A = [.. block.A] })], [.. Bias]);

    public double[][] Scores(IReadOnlyList<Signal> signals, int threads) => [.. Features(signals, threads).Select(row => Scores(row))];

    /// <summary>A features + b.</summary>
    public double[] Scores(ReadOnlySpan<float> features)
    {
        double[] scores = new double[ScoreCount];
        Score(features, scores);
        return scores;
    }

    public void Score(ReadOnlySpan<float> features, Span<double> scores)
    {
        for (int k = 0; k < scores.Length; k++)
            scores[k] = Bias[k];
        for (int g = 0; g < Blocks.Count; g++)
            AddScores(g, features, scores);
    }

    /// <summary>What one block gives to each score; if <paramref name="centred"/>, less its mean over the scores.</summary>
    public double[] ScoresOfBlock(int block, ReadOnlySpan<float> features, bool centred)
    {
        double[] scores = new double[ScoreCount];
        AddScores(block, features, scores);
        double mean = centred ? scores.Average() : 0;
        return Array.ConvertAll(scores, score => score - mean);
    }

    /// <summary>For each signal, the outputs of each block in turn. Built-in terms need no libtorch.</summary>
    public float[][] Features(IReadOnlyList<Signal> signals, int threads)
    {
        if (Form.Custom is { } custom)
            return [.. custom.Solve(this, signals).Chunk(FeatureCount)];
        return BlockKernel.IsAvailable ? [.. OnKernel(signals, threads).Chunk(FeatureCount)] : new StepTable(this).Features(signals);
    }

    private float[] OnKernel(IReadOnlyList<Signal> signals, int threads)
    {
        long nodes = (long)signals.Count * signals.Max(signal => signal.Length);
        using Scratch steps = new(nodes), values = new(nodes * Inputs);
        Signal.Pad(signals, steps.Span, values.Span);
        float[] outputs = new float[signals.Count * FeatureCount];
        var kernel = BlockKernel.For(Form.Shape(Inputs), VectorKind.Widest);
        using (var solve = FusedSolve.Begin(kernel, Gather(b => b.Beta), Gather(b => b.B), values.Span, steps.Span, signals.Count, threads))
            solve.Forward(outputs, keepStates: false);
        Form.Outputs.Finish(outputs, [.. signals.Select(signal => signal.Steps.Sum())]);
        return outputs;
    }

    private void AddScores(int block, ReadOnlySpan<float> features, Span<double> scores)
    {
        int width = Form.Outputs.Count;
        float[] a = Blocks[block].A;
        for (int k = 0; k < scores.Length; k++)
        {
            for (int f = 0; f < width; f++)
                scores[k] += (double)a[(k * width) + f] * features[(block * width) + f];
        }
    }
}
