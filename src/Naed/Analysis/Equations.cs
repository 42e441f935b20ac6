namespace Naed;

/// <summary>A trained model's differential equations, in the time unit of its training data.</summary>
public sealed class Equations
{
    internal Equations(Bank bank, Preprocessing preprocessing, IReadOnlyList<string> labels)
    {
        (Bank, Preprocessing, Labels) = (bank, preprocessing, labels);
        Blocks = [.. bank.Blocks.Select(block => block.Number)];
        States = [.. bank.Form.StateNames];
        Terms = [.. bank.Form.TermNames, .. preprocessing.InputNames()];
    }

    /// <summary>The number of each block, most important first. The paper's model has only block 1.</summary>
    public IReadOnlyList<int> Blocks { get; }

    /// <summary>The states of a block, h1, h2, ...; each names its equation.</summary>
    public IReadOnlyList<string> States { get; }

    /// <summary>What a right-hand side is made of: the dictionary's terms, then the scaled inputs.</summary>
    public IReadOnlyList<string> Terms { get; }

    internal Bank Bank { get; }

    internal Preprocessing Preprocessing { get; }

    internal IReadOnlyList<string> Labels { get; }

    /// <summary>The coefficient of a term in the equation of a state, such as <c>["h1", "h2"]</c>.</summary>
    public double this[string equation, string term, int block = 1] =>
        RightHandSide(Bank.Blocks[Names.Find(Blocks, block, "block")], Names.Find(States, equation, "equation"))[Names.Find(Terms, term, "term")];

    /// <summary>The inputs, the equations and the read-out, to four digits. Only terms that are exactly zero are left out.</summary>
    public override string ToString() => EquationText.Write(this, Blocks.Count);

    /// <summary>One coefficient for each of <see cref="Terms"/>.</summary>
    internal double[] RightHandSide(Block block, int state)
    {
        int d = Bank.Form.TermNames.Count, n = Bank.Inputs;
        return [.. block.Beta.Skip(state * d).Take(d).Concat(block.B.Skip(state * n).Take(n)).Select(value => value * Preprocessing.TimeScale)];
    }
}
