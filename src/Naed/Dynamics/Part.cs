namespace Naed.Dynamics;

/// <summary>A block of either kind, as it is printed, ranked and drawn.</summary>
/// <param name="Form">The terms of its equations.</param>
/// <param name="Block">Their coefficients, and its part of the read-out over <see cref="OutputNames"/>.</param>
/// <param name="Offset">Where its outputs begin among the features.</param>
/// <param name="Filter">What it is, if it is a wide block.</param>
internal sealed record Part(BlockForm Form, Block Block, int Offset, Filter? Filter = null)
{
    public int Number => Block.Number;

    public int OutputCount => Filter?.OutputCount ?? Form.Outputs.Count;

    public IEnumerable<string> OutputNames => Filter?.OutputNames ?? Form.Outputs.Names;

    /// <summary>Its outputs if its state stayed at h.</summary>
    public double[] OutputsAt(double[] h) =>
        Filter?.OutputsAt(h) ?? [.. h, .. Form.Outputs.Averages.Select(term => term.Evaluate(h))];

    /// <summary>What it gives to each score; if <paramref name="centred"/>, less its mean over the scores.</summary>
    public double[] Scores(ReadOnlySpan<float> features, bool centred)
    {
        int width = OutputCount;
        double[] scores = new double[Block.A.Length / width];
        for (int k = 0; k < scores.Length; k++)
        {
            for (int f = 0; f < width; f++)
                scores[k] += (double)Block.A[(k * width) + f] * features[Offset + f];
        }

        double mean = centred ? scores.Average() : 0;
        return Array.ConvertAll(scores, score => score - mean);
    }
}
