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
    /// <summary>Wide blocks, beside those of <see cref="Blocks"/> or alone. Their features come last.</summary>
    public FilterBank? Wide { get; init; }

    /// <summary>D, [scores, inputs], in a model of each sample: what the present inputs add to the scores.</summary>
    public float[]? Direct { get; init; }

    public IReadOnlyList<Filter> Filters => Wide?.Filters ?? [];

    /// <summary>The blocks of both kinds, in the order of the features.</summary>
    public Part[] Parts() =>
    [
        .. Blocks.Select((block, g) => new Part(Form, block, g * Form.Outputs.Count)),
        .. Filters.Select((filter, g) => new Part(Filter.Form, filter.AsBlock(), BlockFeatureCount + Wide!.Offsets[g], filter)),
    ];

    public int Inputs => Wide?.Inputs ?? (Blocks[0].B.Length / Form.States);

    public int BlockCount => Blocks.Count + Filters.Count;

    public int ScoreCount => Bias.Length;

    public int BlockFeatureCount => Blocks.Count * Form.Outputs.Count;

    public int FeatureCount => BlockFeatureCount + (Wide?.FeatureCount ?? 0);

    public int Parameters => Coefficients.Count(value => value != 0) + Filters.Sum(filter => filter.Parameters);

    public int NonzeroBeta =>
        Gather(block => block.Beta).Count(value => value != 0) + (Filters.Count * Filter.States * Filter.States);

    public IEnumerable<float> Coefficients => Blocks.SelectMany(block => block.Coefficients).Concat(Bias).Concat(Direct ?? []);

    public IReadOnlyList<NamedArray> Arrays =>
    [
        .. new NamedArray[]
        {
            new("beta", [Blocks.Count, Form.States, Form.TermNames.Count], Gather(block => block.Beta)),
            new("forcing", [Blocks.Count, Form.States, Inputs], Gather(block => block.B)),
            new("readout", [ScoreCount, Blocks.Count, Form.Outputs.Count], [.. Bias.SelectMany((_, k) => WeightsOf(k))]),
        }.Where(_ => Blocks.Count > 0),
        .. Wide?.Arrays(ScoreCount) ?? [],
        new("bias", [ScoreCount], Bias),
        .. Direct is null ? [] : new NamedArray[] { new("direct", [ScoreCount, Inputs], Direct) },
        .. Form.Outputs.Fades is { Count: > 0 } fades ? new NamedArray[] { new("fades", [fades.Count], [.. fades]) } : [],
    ];

    Bank ILearned.Equations => this;

    public float[] Gather(Func<Block, float[]> part) => [.. Blocks.SelectMany(part)];

    /// <summary>The weight in one score of each output of <see cref="Blocks"/>.</summary>
    public float[] WeightsOf(int score) =>
        Gather(block => block.A.AsSpan(score * Form.Outputs.Count, Form.Outputs.Count).ToArray());

    /// <summary>[scores, features].</summary>
    public float[] Readout() => [.. Bias.SelectMany((_, k) => WeightsOf(k).Concat(Wide?.WeightsOf(k) ?? []))];

    /// <summary>The same equations with the read-out [scores, features].</summary>
    public Bank WithReadout(float[] weights, float[] bias)
    {
        float[] Columns(int first, int count)
        {
            float[] own = new float[bias.Length * count];
            for (int k = 0; k < bias.Length; k++)
                weights.AsSpan((k * FeatureCount) + first, count).CopyTo(own.AsSpan(k * count));
            return own;
        }

        return this with
        {
            Blocks = [.. Blocks.Select((block, g) => block with { A = Columns(g * Form.Outputs.Count, Form.Outputs.Count) })],
            Wide = Wide?.WithWeights(g => Columns(BlockFeatureCount + Wide.Offsets[g], Filters[g].OutputCount)),
            Bias = bias,
        };
    }

    /// <summary>The same equations with every score multiplied.</summary>
    public Bank Times(float factor)
    {
        float[] Each(float[] values) => Array.ConvertAll(values, value => value * factor);
        return this with
        {
            Blocks = [.. Blocks.Select(block => block with { A = Each(block.A) })],
            Wide = Wide?.WithWeights(g => Each(Filters[g].A)),
            Bias = Each(Bias),
        };
    }

    /// <summary>The same model in arrays of its own, which may be changed.</summary>
    public Bank Copy() =>
        this with
        {
            Blocks = [.. Blocks.Select(block => block with { Beta = [.. block.Beta], B = [.. block.B], A = [.. block.A] })],
            Bias = [.. Bias],
        };

    public double[][] Scores(IReadOnlyList<Signal> signals, int threads) => WithFeatures(signals, threads, Scores);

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
        Wide?.AddScores(features[BlockFeatureCount..], scores);
    }

    /// <inheritdoc cref="Part.Scores"/>
    public double[] ScoresOfBlock(int block, ReadOnlySpan<float> features, bool centred) =>
        new Part(Form, Blocks[block], block * Form.Outputs.Count).Scores(features, centred);

    /// <summary>Without the blocks and wide outputs that are not among these features, and in their order.</summary>
    public Bank Only(int[] features)
    {
        int[] owners = [.. Blocks.SelectMany((_, g) => Enumerable.Repeat(g, Form.Outputs.Count)),
            .. Filters.SelectMany((own, g) => Enumerable.Repeat(~g, own.OutputCount))];
        var kept = features.GroupBy(f => owners[f]).ToList();
        Filter[] filters =
        [
            .. from own in kept
               where own.Key < 0
               select Filters[~own.Key].Only(own.Select(f => f - BlockFeatureCount - Wide!.Offsets[~own.Key])),
        ];
        return this with
        {
            Blocks = [.. kept.Where(own => own.Key >= 0).Select(own => Blocks[own.Key])],
            Wide = filters.Length > 0 ? new(Wide!.Step, filters) : null,
        };
    }

    /// <summary>The sum of its scores and those of wide blocks, which are numbered after its own.</summary>
    public Bank Plus(Bank wide) => this with
    {
        Bias = [.. Bias.Zip(wide.Bias, (a, b) => a + b)],
        Wide = new(
            wide.Wide!.Step, [.. wide.Filters.Select(own => own with { Number = own.Number + Blocks.Count })],
                sameEquations: wide.Wide),
    };

    /// <summary>One block as a model of its own.</summary>
    public Bank Only(Part part) => part.Filter is { } filter
        ? this with { Blocks = [], Wide = new(Wide!.Step, [filter]) }
        : this with { Blocks = [part.Block], Wide = null };

    /// <summary>For each signal, the outputs of each block in turn. Built-in terms need no libtorch.</summary>
    public float[][] Features(IReadOnlyList<Signal> signals, int threads) =>
        WithFeatures(signals, threads, features => features.ToArray());

    /// <summary>Hands over each signal's index and features, on any thread.</summary>
    public void ForFeatures(IReadOnlyList<Signal> signals, int threads, Action<int, ReadOnlySpan<float>> use)
    {
        // Pooled, since an array this large for each batch would set off full collections.
        using var ofBlocks = new Scratch(Math.Max(1, (long)signals.Count * BlockFeatureCount));
        if (Blocks.Count > 0)
            SolveBlocks(signals, threads, ofBlocks.Span);
        Workers.For(signals.Count, Wide is null ? 1 : threads, s =>
        {
            using var row = new Scratch(FeatureCount);
            ofBlocks.Span.Slice(s * BlockFeatureCount, BlockFeatureCount).CopyTo(row.Span);
            Wide?.Features(signals[s], row.Span[BlockFeatureCount..]);
            use(s, row.Span);
        });
    }

    private T[] WithFeatures<T>(IReadOnlyList<Signal> signals, int threads, Func<ReadOnlySpan<float>, T> use)
    {
        var results = new T[signals.Count];
        ForFeatures(signals, threads, (s, features) => results[s] = use(features));
        return results;
    }

    private void SolveBlocks(IReadOnlyList<Signal> signals, int threads, Span<float> outputs)
    {
        if (Form.Custom is { } custom)
            custom.Solve(this, signals).CopyTo(outputs);
        else if (BlockKernel.IsAvailable)
            OnKernel(signals, threads, outputs);
        else
            new StepTable(this).Features(signals).SelectMany(row => row).ToArray().CopyTo(outputs);
    }

    private void OnKernel(IReadOnlyList<Signal> signals, int threads, Span<float> outputs)
    {
        long nodes = (long)signals.Count * signals.Max(signal => signal.Length);
        using Scratch steps = new(nodes), values = new(nodes * Inputs);
        Signal.Pad(signals, steps.Span, values.Span);
        var kernel = BlockKernel.For(Form.Shape(Inputs), VectorKind.Widest);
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

        Form.Outputs.Finish(outputs, [.. signals.Select(signal => signal.Steps.Sum())]);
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
