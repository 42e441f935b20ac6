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

    internal Equations(FittedModel model)
    {
        var (bank, preprocessing) = (model.Bank, model.Preprocessing);
        (Bank, Preprocessing, Labels) = (bank, preprocessing, model.Objective.ScoreNames);
        (Task, Scalings) = (model.Task, (model.Objective as NumberObjective)?.Scalings);
        Units = Task == TaskKind.Simulation ? new(preprocessing, Scalings!) : null;
        TimeUnit = new(model.Reading.SecondsPerUnit, preprocessing.Step / preprocessing.TimeScale);
        Parts = bank.Parts();
        Blocks = [.. Parts.Select(part => part.Number)];
        BlockForm[] forms = [.. Parts.Select(part => part.Form).Distinct()];
        States = [.. forms.SelectMany(form => form.StateNames).Distinct()];
        Terms = [.. Units?.Names(bank.Form.Terms!)
            ?? forms.SelectMany(form => form.TermNames).Distinct().Concat(preprocessing.InputNames())];
    }

    /// <summary>The number of each block, most important first. The paper's model has only block 1.</summary>
    /// <remarks>An ensemble lists its trained blocks, and then its wide ones.</remarks>
    public IReadOnlyList<int> Blocks { get; }

    /// <summary>
    /// The states of a block, h1, h2, ...; each names its equation. In an ensemble, those of its largest blocks.
    /// </summary>
    public IReadOnlyList<string> States { get; }

    /// <summary>What a right-hand side is made of: the dictionary's terms, then the scaled inputs.</summary>
    public IReadOnlyList<string> Terms { get; }

    /// <summary>The entries of beta that are not zero, over all blocks.</summary>
    public int NonzeroBeta => Bank.NonzeroBeta;

    /// <summary>Of each printed coefficient.</summary>
    internal int Digits => field > 0 ? field : field = PrintedDigits.For(this);

    internal Bank Bank { get; }

    internal IReadOnlyList<Part> Parts { get; }

    internal Preprocessing Preprocessing { get; }

    /// <summary>The classes or the targets.</summary>
    internal IReadOnlyList<string> Labels { get; }

    internal TaskKind Task { get; }

    internal TimeUnit TimeUnit { get; }

    /// <summary>Of the targets; null for classes.</summary>
    internal IReadOnlyList<Scaling>? Scalings { get; }

    /// <summary>Null unless it is a simulation.</summary>
    internal SystemUnits? Units { get; }

    /// <summary>Whether a report should show only its first blocks.</summary>
    internal bool IsTooLargeToPrint => Bank is { Wide: not null, Parameters: > 20_000 };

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
            var part = Find(block);
            double[] row = RightHandSide(part, Wording.Find([.. part.Form.StateNames], equation, "equation"));
            if (Units is not null && Preprocessing.InputNames().ToList().IndexOf(term) is >= 0 and int input)
                term = Units.InputNames[input];
            term = Preprocessing.NumberedInput(term);
            return TermsOf(part).IndexOf(Terms[Wording.Find(Terms, term, "term")]) is >= 0 and int column ? row[column] : 0;
        }
    }

    /// <summary>
    /// The inputs, the equations and the read-out, with the digits that reproduce the model. Only exact zeros are left out.
    /// </summary>
    public override string ToString() => EquationText.Write(this, Blocks.Count);

    /// <summary>A block as the filter that it is, such as "a low-pass filter up to 3 Hz"; null if it is not linear.</summary>
    public string? DescribeFilter(int block) => filters.GetOrAdd(block, _ => FilterWords.Of(this, Find(block)));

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
    public IReadOnlyList<FixedPoint> FixedPoints(int block = 1, double reach = DefaultReach) =>
        reach is > 0 and < 1e30
            ? FixedPointSearch.In(
                new(this, Find(block)),
                CreateVector.Dense<double>(Find(block).Form.States),
                reach,
                IsAffine(Find(block))).Select(InUnits).ToList()
            : throw new InputException($"The reach is {reach}, but must be a positive number.");

    string IDisplayable.ToHtml() => EquationHtml.Write(this, BlocksDisplayed);

    /// <summary>Whether the block uses no terms but the constant and the states.</summary>
    internal static bool IsAffine(Part part) =>
        part.Form.Terms is { } terms
        && part.Block.Beta
            .Index()
            .All(entry =>
                entry.Item == 0 || terms[entry.Index % terms.Count].Factors is [] or [{ Kind: FactorKind.Power, Parameter: 1 }]);

    /// <summary>A term as it is printed, which for an input is with its channel's name.</summary>
    internal string Shown(string term) => Units is null ? Preprocessing.NamedInput(term) : term;

    /// <summary>Those of <see cref="Terms"/> that a block has.</summary>
    internal List<string> TermsOf(Part part) =>
        Units is null ? [.. part.Form.TermNames, .. Terms.TakeLast(Bank.Inputs)] : [.. Terms];

    /// <summary>One coefficient for each of <see cref="TermsOf"/>, as it is printed.</summary>
    internal double[] RightHandSide(Part part, int state) => Units is null
        ? Rates(part, state)
        : [.. Rates(part, state).Select((rate, j) => rate / Preprocessing.TimeScale * Units.OfRate(part.Form.Terms!, state, j))];

    /// <summary>What a block adds to a score, or to a target in its own unit.</summary>
    internal IEnumerable<(double Value, string Name)> Readout(Part part, int k) => part.Block.A
        .Skip(k * part.OutputCount)
        .Take(part.OutputCount)
        .Select((weight, j) => weight * (Scalings?[k].Scale ?? 1) / (Units?.OfState(j) ?? 1))
        .Zip(part.OutputNames);

    /// <summary>The rest of it: the present inputs, if they count, and the constant.</summary>
    internal IEnumerable<(double Value, string Name)> Offset(int k)
    {
        var (centre, scale) = Scalings?[k] ?? new(0, 1);
        var direct = (Bank.Direct ?? []).Skip(k * Bank.Inputs).Take(Bank.Inputs)
            .Select((weight, i) => weight * scale / (Units?.OfInput(i) ?? 1));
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

    private FixedPoint InUnits(FixedPoint point) =>
        Units is null ? point : point with { State = [.. point.State.Select((h, i) => h * Units.OfState(i))] };

    private Part Find(int block) => Parts[Wording.Find(Blocks, block, "block")];
}
