using System.Collections.Concurrent;
using MathNet.Numerics.LinearAlgebra;
using Naed.Analysis;
using Naed.Basics;
using Naed.Data;
using Naed.Dynamics;
using Naed.Training;

namespace Naed;

/// <summary>A trained model's differential equations, in the time unit of its training data.</summary>
/// <remarks>Those of a <see cref="Simulator"/> have the data's units throughout, and plain powers such as <c>h1^3</c>.</remarks>
[TypeFormatterSource(typeof(NotebookFormatter))]
public sealed class Equations : IDisplayable
{
    internal const double DefaultReach = Dynamics.Terms.DefaultPeriod / 2;

    private const int BlocksDisplayed = 3;

    private readonly ConcurrentDictionary<int, string?> filters = new();
    private readonly ILearned scorer;

    internal Equations(FittedModel model)
    {
        (Preprocessing, Labels, scorer) = (model.Preprocessing, model.Objective.ScoreNames, model.Learned);
        (Task, Scalings) = (model.Task, (model.Objective as NumberObjective)?.Scalings);
        TimeUnit = new(model.Reading.SecondsPerUnit, Preprocessing.Step / Preprocessing.TimeScale);
        if (scorer is OutputModel system)
        {
            Simulation = new(system, Labels);
            (Parts, Blocks, States) = ([], [1], [.. system.System.Units.Names[..Simulation.States]]);
            Terms = [.. Simulation.RateColumns.Select(Simulation.ColumnName)];
            return;
        }

        Parts = model.Bank.Parts();
        Blocks = [.. Parts.Select(part => part.Number)];
        BlockForm[] forms = [.. Parts.Select(part => part.Form).Distinct()];
        States = [.. forms.SelectMany(form => form.StateNames).Distinct()];
        Terms = [.. forms.SelectMany(form => form.TermNames).Distinct().Concat(Preprocessing.InputNames())];
    }

    /// <summary>The number of each block, most important first. The paper's model has only block 1.</summary>
    /// <remarks>Trained blocks are listed first, and then wide ones.</remarks>
    public IReadOnlyList<int> Blocks { get; }

    /// <summary>
    /// The states of a block, h1, h2, ...; each names its equation. Where blocks differ, those of the largest.
    /// </summary>
    public IReadOnlyList<string> States { get; }

    /// <summary>What a right-hand side is made of: the dictionary's terms, then the scaled inputs.</summary>
    public IReadOnlyList<string> Terms { get; }

    /// <summary>The entries of beta that are not zero, over all blocks.</summary>
    public int NonzeroBeta => scorer.NonzeroBeta!.Value;

    /// <summary>Each estimate of a simulation beside its standard error; null if the model has none.</summary>
    public TextTable? StandardErrors => Simulation is { Model.Errors: not null } own ? SystemSheet.Errors(own) : null;

    /// <summary>Of each printed coefficient.</summary>
    internal int Digits => field > 0 ? field : field = PrintedDigits.For(this);

    /// <summary>A simulation has none, and no parts.</summary>
    internal Bank Bank => scorer.Equations!;

    internal IReadOnlyList<Part> Parts { get; }

    internal Preprocessing Preprocessing { get; }

    /// <summary>The classes or the targets.</summary>
    internal IReadOnlyList<string> Labels { get; }

    internal TaskKind Task { get; }

    internal TimeUnit TimeUnit { get; }

    /// <summary>Of the targets; null for classes.</summary>
    internal IReadOnlyList<Scaling>? Scalings { get; }

    /// <summary>Null unless it is a simulation.</summary>
    internal SystemEquations? Simulation { get; }

    /// <summary>Whether a report should show only its first blocks.</summary>
    internal bool IsTooLargeToPrint => scorer is Bank { Wide: not null, Parameters: > 20_000 };

    /// <summary>Block 1, or the most important if pruning has removed that.</summary>
    private int UsualBlock => Blocks.Contains(1) ? 1 : Blocks[0];

    /// <summary>The coefficient of a term in the equation of a state, such as <c>["h1", "h2"]</c>.</summary>
    /// <remarks>It is that of block 1, or of the most important block if pruning has removed that.</remarks>
    public double this[string equation, string term] => this[equation, term, UsualBlock];

    /// <summary>The coefficient of a term in the equation of a state of one block.</summary>
    public double this[string equation, string term, int block = 1]
    {
        get
        {
            ArgumentNullException.ThrowIfNull(equation);
            ArgumentNullException.ThrowIfNull(term);
            if (Simulation is { } own && Wording.Find(Blocks, block, "block") == 0)
                return own.System.Printed(own.Find(equation, term));
            var part = Find(block);
            double[] row = Rates(part, Wording.Find([.. part.Form.StateNames], equation, "equation"));
            term = Preprocessing.NumberedInput(term);
            return TermsOf(part).IndexOf(Terms[Wording.Find(Terms, term, "term")]) is >= 0 and int column ? row[column] : 0;
        }
    }

    /// <summary>
    /// The standard error of a simulation's coefficient, allowing for correlated residuals and taking the choice of terms for
    /// granted. It is 0 for one that was not estimated, and NaN if the model has none.
    /// </summary>
    public double StandardError(string equation, string term) =>
        (Given.NotNull(equation), Given.NotNull(term), Simulation) is (_, _, { Model.Errors: not null } own)
            ? own.ErrorOf(own.Find(equation, term))
            : double.NaN;

    /// <summary>
    /// The inputs, the equations and the read-out, with the digits that reproduce the model. Only exact zeros are left out.
    /// </summary>
    public override string ToString() => EquationText.Write(this, Blocks.Count);

    /// <summary>A block as the filter that it is, such as "a low-pass filter up to 3 Hz"; null if it is not linear.</summary>
    public string? DescribeFilter(int block) =>
        Wording.Find(Blocks, block, "block") is var index && Simulation is null
            ? filters.GetOrAdd(block, _ => FilterWords.Of(this, Parts[index]))
            : null;

    /// <summary><see cref="ToString"/> as LaTeX, for a document that uses amsmath.</summary>
    public string ToLatex() => EquationLatex.Write(this);

    /// <summary>The fixed points of block 1, or of the most important block if pruning has removed that.</summary>
    public IReadOnlyList<FixedPoint> FixedPoints() => FixedPoints(UsualBlock);

    /// <summary>The same, with each state at most this far from zero.</summary>
    public IReadOnlyList<FixedPoint> FixedPoints(double reach) => FixedPoints(UsualBlock, reach);

    /// <summary>The isolated fixed points that a search finds, nearest the origin first.</summary>
    /// <param name="block">The block's number.</param>
    /// <param name="reach">
    /// How far from zero each state may be; one Fourier period by default. A linear block has no such limit.
    /// In a simulation, it counts typical sizes of each state.
    /// </param>
    public IReadOnlyList<FixedPoint> FixedPoints(int block = 1, double reach = DefaultReach)
    {
        if (reach is not (> 0 and < 1e30))
            throw new InputException($"The reach is {reach}, but must be a positive number.");
        int index = Wording.Find(Blocks, block, "block");
        return Simulation?.FixedPoints(reach) ?? FixedPointSearch.In(
            new VectorField(this, Parts[index]),
            CreateVector.Dense<double>(Parts[index].Form.States),
            reach,
            IsAffine(Parts[index]));
    }

    string IDisplayable.ToHtml() => EquationHtml.Write(this, BlocksDisplayed);

    /// <summary>Whether the block uses no terms but the constant and the states.</summary>
    internal static bool IsAffine(Part part) =>
        part.Form.Terms is { } terms
        && part.Block.Beta
            .Index()
            .All(entry =>
                entry.Item == 0 || terms[entry.Index % terms.Count].Factors is [] or [{ Kind: FactorKind.Power, Parameter: 1 }]);

    /// <summary>A term as it is printed, which for an input is with its channel's name.</summary>
    internal string Shown(string term) => Preprocessing.NamedInput(term);

    /// <summary>Those of <see cref="Terms"/> that a block has.</summary>
    internal List<string> TermsOf(Part part) => [.. part.Form.TermNames, .. Terms.TakeLast(Bank.Inputs)];

    /// <summary>What a block adds to a score, or to a target in its own unit.</summary>
    internal IEnumerable<(double Value, string Name)> Readout(Part part, int k) => part.Block.A
        .Skip(k * part.OutputCount)
        .Take(part.OutputCount)
        .Select(weight => weight * (Scalings?[k].Scale ?? 1))
        .Zip(part.OutputNames);

    /// <summary>The rest of it: the present inputs, if they count, and the constant.</summary>
    internal IEnumerable<(double Value, string Name)> Offset(int k)
    {
        var (centre, scale) = Scalings?[k] ?? new(0, 1);
        var direct = (Bank.Direct ?? []).Skip(k * Bank.Inputs).Take(Bank.Inputs)
            .Select(weight => weight * scale);
        return direct.Zip(Terms.TakeLast(Bank.Inputs)).Append((centre + (scale * Bank.Bias[k]), "1"));
    }

    /// <summary>A row of [beta B] for the scaled states and inputs, in the data's time.</summary>
    internal double[] Rates(Part part, int state)
    {
        int d = part.Form.TermNames.Count, n = Bank.Inputs;
        return
        [
            .. part.Block.Beta
                .Skip(state * d)
                .Take(d)
                .Concat(part.Block.B.Skip(state * n).Take(n))
                .Select(value => value * Preprocessing.TimeScale),
        ];
    }

    private Part Find(int block) => Parts[Wording.Find(Blocks, block, "block")];
}
