
using Naed.Basics;
using Naed.Data;
using Naed.Dynamics;
using Naed.Modules;

namespace Naed.Training;

/// <summary>One small equation for measured outputs: of the kind that is named, or the best that a search finds.</summary>
internal sealed class SystemPlan(TrainingOptions options) : SamplePlan(options)
{
    /// <summary>Raise it when a change to the search moves results.</summary>
    public const int SearchRevision = 3;

    private const int MostCoefficients = 400, NodesToSearch = 6000, NodesToFinish = 400_000;

    private const int CandidatesKept = 6, UsualCandidates = 16, StepsToFinish = 15;

    // With fewer measured values for each coefficient, chance decides which terms are found.
    private const int ValuesToTrust = 20;

    private string? chosen;

    protected override PreprocessingFit Preprocessing { get; } = new() { FewestSteps = 25, KeepsZero = true };

    protected override string Spec => chosen ?? Options.Model.ToString();

    public static string Describe(SystemFit fit)
    {
        var model = fit.Trimmed().Model;
        int knots = model.Curves.Select((_, k) => model.Rows[model.ProjectionRow(k) + 1].Length).DefaultIfEmpty().Max();
        List<string> parts =
        [
            .. model.Terms.Length > 3 ? [$"{model.Terms.Length} terms"] : model.Terms.Select(term => term.Name),
            .. model.Curves.Where(kind => kind != CurveKind.Spline).Select(kind => $"{kind}".ToLowerInvariant()),
            .. knots > CurveSearch.Knots ? ["finer knots"] : Array.Empty<string>(),
            .. model.Delays.Any(delay => delay > 0) ? ["dead time"] : Array.Empty<string>(),
        ];
        return SpecOf(model) + (parts.Count > 0 ? $" with {string.Join(", ", parts)}" : "");
    }

    protected override (IScorer, TrainingSummary) Train(TrainingSet data, Trainer trainer, Rng rng)
    {
        var (constraints, sizes) = (new Constraints(Options, data.Preprocessing), Options.Model.Sizes);
        var dictionary = Options.ModelIsOpen || Options.Model.Kind == ModelKind.Curves ? null : DictionaryOf(Options.Model);
        var part = new ShootingData(data, constraints, trainer, NodesToSearch, rng);
        trainer.Expect(UsualCandidates);
        var search = new SystemSearch(part, trainer, rng);
        var fit = Options.ModelIsOpen ? search.Open()
            : dictionary is null ? search.WithCurves(sizes[0], sizes[1]) : search.OfDictionary(sizes[0], dictionary);
        bool isShort = search.Tried.OnShortRuns || fit.Over != part.Long;
        var all = part.IsWhole ? part : new(data, constraints, trainer, NodesToFinish, null);
        var over = part.IsWhole ? fit.Over : isShort ? all.Over(fit.Over.Horizon) : all.Long;
        fit = over.Adopt(fit with { Starts = part.IsWhole ? fit.Starts : null });
        fit = CurveNames.Normalised(
            part.IsWhole && fit.Model.Curves.Length > 0 ? fit : over.Improve(fit, StepsToFinish, tolerance: 1e-4));
        if (!fit.Model.Rows.All(row => row.All(value => float.IsFinite((float)value))))
            throw new BlowUpException();

        chosen = Options.ModelIsOpen ? SpecOf(fit.Trimmed().Model) : null;
        var (spread, diverges) = (fit.Spread(), isShort && fit.Diverges());
        double[] inputs = fit.Model.Units.InputShifts, centre = spread.Mean;
        var model =
            new OutputModel(
                fit.Model, Linearisation.AtRest(fit.Model, centre, inputs, reach: 5)?.Point[..centre.Length] ?? centre)
            {
                Spread = spread,
                Noise = NoiseFit.Of(fit, spread),
                Errors = StandardErrors.Of(fit),
                Horizon = search.Tried.OnShortRuns ? part.Shortest.Horizon : isShort ? over.Horizon : null,
                Diverges = diverges,
                Leak = diverges && all.Inputs.Length > 0 ? LeakFor(fit.Model, centre, all) : 0,
                FewValues = all.Known < ValuesToTrust * Math.Max(fit.Size, 3) ? all.Known : null,
                Candidates =
            [
                .. search.Tried.Ranked.Where((own, i) =>
                    (own.IsChosen || i < CandidatesKept) && double.IsFinite(own.Error) && part.FoldCount > 0)
                    .Select(own =>
                        new SimulationCandidate(
                            Describe(own.Fit), own.Fit.Size, Math.Sqrt(own.Error / part.Variance), own.IsChosen)),
            ],
            };
        return (model, new()
        {
            Loss = fit.Error / 2,
            Sparsity = Options.Sparsity.Threshold,
            Outcome = trainer.OutOfTime ? TrainingOutcome.OutOfTime : TrainingOutcome.Completed,
        });
    }

    // The rate whose free runs err least, from none to the fastest that the solver follows.
    private static double LeakFor(StateSpace model, double[] centre, ShootingData data)
    {
        double Error(double rate)
        {
            var run = new FreeRun(model.Leaking(rate, centre));
            return data.Long.Intervals.Sum(interval => interval.Simulate(run, centre).Sum);
        }

        return Enumerable.Range(0, 30).Select(i => Math.Pow(0.7, i) / data.Step).Append(0).MinBy(Error);
    }

    private static string SpecOf(StateSpace model)
    {
        // Anything but a product of powers of the states counts as linear.
        int? Degree(Expr e) => e.Operator switch
        {
            Operator.Variable when e.Value < model.States => 1,
            Operator.Power when e.Value is 2 or 3 => Degree(e.Left!) * (int)e.Value,
            Operator.Multiply => Degree(e.Left!) + Degree(e.Right!),
            _ => null,
        };
        return model.Curves.Length > 0
            ? $"curves:{model.States},{model.Curves.Length}"
            : $"poly:{model.States},{model.Terms.Max(term => Degree(term.Formula)) ?? 1}";
    }

    // A Fourier dictionary gets the linear terms too, without which no state could be an output's rate.
    private static Term[] DictionaryOf(ModelSpec spec)
    {
        var (states, order) = (spec.Sizes[0], spec.Sizes[1]);
        Term[] terms = spec.Kind == ModelKind.Poly
            ? Terms.Polynomial(states, order)
            : [.. Terms.Polynomial(states, 1).Union(Terms.Fourier(states, order))];
        return states * terms.Length <= MostCoefficients
            ? terms
            : throw new InputException(
                $"The model {spec} has {states * terms.Length} coefficients, and a simulation may have {MostCoefficients}. " +
                "Ask for fewer states or a lower order.");
    }
}
