namespace Naed.Dynamics;

/// <summary>Where each coefficient of dh/dt = beta Xi(h) + B x, y = A h + D x + b stands in one vector, theta.</summary>
internal sealed record SystemShape(IReadOnlyList<Term> Terms, int States, int Inputs, int Outputs)
{
    /// <summary>The entries of a row of [beta B].</summary>
    public int Row { get; } = Terms.Count + Inputs;

    public int Count => Readout(Outputs, 0);

    public static SystemShape Of(Bank bank) => new(bank.Form.Terms!, bank.Form.States, bank.Inputs, bank.ScoreCount);

    public static double[] Theta(Bank bank)
    {
        var (shape, block) = (Of(bank), bank.Blocks[0]);
        var rates = block.Beta.Chunk(shape.Terms.Count).Zip(block.B.Chunk(shape.Inputs), (beta, b) => beta.Concat(b));
        var outputs = block.A.Chunk(shape.States).Zip(bank.Direct!.Chunk(shape.Inputs), bank.Bias);
        return [.. rates.SelectMany(row => row), .. outputs.SelectMany(row => (float[])[.. row.First, .. row.Second, row.Third])];
    }

    /// <summary>The column is that of a term, or of an input after the terms.</summary>
    public int Rate(int state, int column) => (state * Row) + column;

    /// <summary>The column is that of a state, of an input after the states, or of the constant after those.</summary>
    public int Readout(int output, int column) => (States * Row) + (output * (States + Inputs + 1)) + column;

    public bool IsNonlinear(int index) =>
        index < States * Row && index % Row < Terms.Count
        && Terms[index % Row].Factors is not ([] or [{ Kind: FactorKind.Power, Parameter: 1 }]);

    public Bank ToBank(double[] theta)
    {
        float[] Part(int rows, Func<int, int> first, int columns) =>
            [.. Enumerable.Range(0, rows).SelectMany(i => theta.Skip(first(i)).Take(columns)).Select(value => (float)value)];
        var block = new Block(
            Number: 1,
            Rate: 1,
            Beta: Part(States, i => Rate(i, 0), Terms.Count),
            B: Part(States, i => Rate(i, Terms.Count), Inputs),
            A: Part(Outputs, k => Readout(k, 0), States));
        return new(new(States, Terms, fades: []), [block], Part(Outputs, k => Readout(k, States + Inputs), 1))
        {
            Direct = Part(Outputs, k => Readout(k, States), Inputs),
            Rest = new float[States],
        };
    }
}
