using Naed.Data;

namespace Naed.Dynamics;

/// <summary>What all blocks of a bank share: their size, their terms and their outputs.</summary>
internal sealed class BlockForm
{
    public BlockForm(
        int states,
        IReadOnlyList<Term> terms,
        IReadOnlyList<Term>? averages = null,
        IReadOnlyList<float>? fades = null
    ) =>
        (Terms, TermNames, Outputs) = (
            terms, [.. terms.Select(term => term.Name)], new(states, averages ?? []) { Fades = fades });

    public BlockForm(ICustomTerms custom, IReadOnlyList<Term> averages) =>
        (Custom, TermNames, Outputs) = (custom, custom.Names, new(custom.States, averages));

    public int States => Outputs.States;

    public IEnumerable<string> StateNames => Enumerable.Range(1, States).Select(i => $"h{i}");

    public IReadOnlyList<string> TermNames { get; }

    /// <summary>The terms of the vector field, or null if some are a user's own.</summary>
    public IReadOnlyList<Term>? Terms { get; }

    /// <summary>The user's terms, if <see cref="Terms"/> is null.</summary>
    public ICustomTerms? Custom { get; }

    public BlockOutputs Outputs { get; }

    /// <summary>For built-in terms.</summary>
    public BlockShape Shape(int inputs) => new(inputs, Terms!, Outputs);
}

/// <summary>Terms that only a user's code can evaluate. This layer knows nothing of how.</summary>
internal interface ICustomTerms
{
    int States { get; }

    IReadOnlyList<string> Names { get; }

    /// <summary>Xi(h).</summary>
    double[] At(double[] point);

    /// <summary>DXi(h)^T weights.</summary>
    double[] Pullback(double[] point, double[] weights);

    /// <summary>[signals, blocks, outputs] of a bank with these terms.</summary>
    float[] Solve(Bank bank, IReadOnlyList<Signal> signals);
}
