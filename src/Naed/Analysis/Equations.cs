using MathNet.Numerics.LinearAlgebra;
using Naed.Analysis;
using Naed.Basics;
using Naed.Data;
using Naed.Dynamics;
using Naed.Training;

namespace Naed;

/// <summary>A trained model's differential equations, in the time unit of its training data.</summary>
[TypeFormatterSource(typeof(NotebookFormatter))]
public sealed class Equations : IDisplayable
{
    internal const double DefaultReach = Dynamics.Terms.DefaultPeriod / 2;

    private const int BlocksDisplayed = 3;

    internal Equations(FittedModel model)
    {
        var (bank, preprocessing) = (model.Bank, model.Preprocessing);
        (Bank, Preprocessing, Labels) = (bank, preprocessing, model.Objective.ScoreNames);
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

    /// <summary>Block 1, or the most important if pruning has removed that.</summary>
    private int UsualBlock => Blocks.Contains(1) ? 1 : Blocks[0];

    /// <summary>The coefficient of a term in the equation of a state, such as <c>["h1", "h2"]</c>.</summary>
    /// <remarks>It is that of block 1, or of the most important block if pruning has removed that.</remarks>
    public double this[string equation, string term] => this[equation, term, UsualBlock];

    /// <summary>The coefficient of a term in the equation of a state of one block.</summary>
    public double this[string equation, string term, int block = 1] =>
        RightHandSide(Find(block), Wording.Find(States, equation, "equation"))[Wording.Find(Terms, term, "term")];

    /// <summary>
    /// The inputs, the equations and the read-out, to four digits. Only terms that are exactly zero are left out.
    /// </summary>
    public override string ToString() => EquationText.Write(this, Blocks.Count);

    /// <summary>The same as LaTeX, for a document that uses amsmath.</summary>
    public string ToLatex() => EquationLatex.Write(this);

    /// <summary>The fixed points of block 1, or of the most important block if pruning has removed that.</summary>
    public IReadOnlyList<FixedPoint> FixedPoints() => FixedPoints(UsualBlock);

    /// <summary>The same, with each state at most this far from zero.</summary>
    public IReadOnlyList<FixedPoint> FixedPoints(double reach) => FixedPoints(UsualBlock, reach);

    /// <summary>The isolated fixed points that a search finds, nearest the origin first.</summary>
    /// <param name="block">The block's number.</param>
    /// <param name="reach">
    /// How far from zero each state may be; one Fourier period by default. A linear block has no such limit.
    /// </param>
    public IReadOnlyList<FixedPoint> FixedPoints(int block = 1, double reach = DefaultReach) => reach is > 0 and < 1e30
        ? FixedPointSearch.In(new(this, Find(block)), CreateVector.Dense<double>(States.Count), reach, IsAffine(Find(block)))
        : throw new InputException($"The reach is {reach}, but must be a positive number.");

    string IDisplayable.ToHtml() => EquationHtml.Write(this, BlocksDisplayed);

    /// <summary>Whether the block uses no terms but the constant and the states.</summary>
    internal bool IsAffine(Block block) =>
        Bank.Form.Terms is { } terms
        && block.Beta
            .Index()
            .All(entry =>
                entry.Item == 0 || terms[entry.Index % terms.Count].Factors is [] or [{ Kind: FactorKind.Power, Parameter: 1 }]);

    /// <summary>One coefficient for each of <see cref="Terms"/>.</summary>
    internal double[] RightHandSide(Block block, int state)
    {
        int d = Bank.Form.TermNames.Count, n = Bank.Inputs;
        return
        [
            .. block.Beta
                .Skip(state * d)
                .Take(d)
                .Concat(block.B.Skip(state * n).Take(n))
                .Select(value => value * Preprocessing.TimeScale),
        ];
    }

    private Block Find(int block) => Bank.Blocks[Wording.Find(Blocks, block, "block")];
}
