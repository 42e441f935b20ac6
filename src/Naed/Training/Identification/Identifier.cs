using Naed.Basics;
using Naed.Dynamics;

namespace Naed.Training;

/// <summary>Fits systems to some recordings: a linear one by the adjoint, and then all terms by ever longer free runs.</summary>
/// <remarks>
/// The error of a short run is nearly quadratic, even for a system that oscillates by itself; that of a long one is what matters.
/// Times are in model time, in which the outputs turn by about a radian for each unit.
/// </remarks>
internal sealed class Identifier(TrainingSet data, TrainingOptions options, Trainer trainer, Func<Recipe, Recipe> overridden)
{
    public const double Period = 6;

    private const double LongestHorizon = 400, Growth = 4, PieceLength = 60;

    // Beyond this a run is chaotic, and its error too rough to descend.
    private const double MostAmplification = 30;

    // An error that is small whatever a shorter run had, in units of the outputs' variance.
    private const double NegligibleError = 1e-3;

    // A fit to long runs may err so many times more on short ones. One that leaves a fifth of the variance has shown little
    // in return, and gets less slack.
    private const double PoorFit = 0.2, PoorFitSlack = 5, GoodFitSlack = 30;

    // The stretches of one fit are spread over the data, up to this many, with this many nodes in all.
    private const int MostIntervals = 256, NodesToSearch = 24_000, NodesToFinish = 400_000;

    private readonly float[][] targets = data.Targets;
    private readonly Dictionary<int, Trained<OutputModel>> adjointFits = [];
    private readonly Dictionary<int, (SystemFit OfShortRuns, SystemFit OfLongRuns)> linearFits = [];

    public Recipe Recipe { get; } =
        overridden(
            new()
            {
                Steps = 200,
                Starts = 4,
                FirstRound = 0.2,
                BatchSize = 16,
                LearningRates = [0.03],
            });

    private int NodesInPeriod => Nodes(Period);

    private bool MustStop => trainer.Cancelled || trainer.OutOfTime;

    private double Longest =>
        Math.Clamp(
            Enumerable.Range(0, data.Count).Max(i => data[i].Length) * data.Preprocessing.GridStep, Period, LongestHorizon);

    public TrainingSummary SummaryOf(SystemFit fit) => adjointFits[fit.Shape.States].Summary with { Loss = fit.Error / 2 };

    public SystemForm FormOf(IReadOnlyList<Term> terms, int states) => new(data, terms, states, options.Held);

    /// <summary>With nonlinear terms only in the last equation of each chain.</summary>
    public SystemFit Fit(SystemForm form, Rng rng)
    {
        // Slow swings can hide fast motion from the unit of time, so still shorter runs get a try too.
        var (ofShortRuns, ofLongRuns) = Linear(form.Shape.States, rng);
        SystemFit[] starts = [form.Embed(ofShortRuns), Improve(form.Embed(ofShortRuns), Period)];
        var fit = starts.Select(own => Improve(own, Period / Growth)).MinBy(own => own.Error)!;
        while (!MustStop && Longer(fit) is { } longer)
            fit = longer;
        return Better(fit, Improve(form.Embed(ofLongRuns), Longest));
    }

    /// <summary>With nonlinear terms in every equation.</summary>
    public SystemFit FitFullForm(SystemFit fit, SystemForm form) => Better(
        Improve(fit with { Free = form.Free(full: true) }),
        Improve(form.Embed(linearFits[form.Shape.States].OfLongRuns) with { Free = form.Free(full: true) }, Longest));

    public SystemFit Improve(SystemFit fit) => Improve(fit, fit.Horizon);

    /// <summary>On all of the data, or on much of it, until it converges.</summary>
    public SystemFit Finish(SystemFit fit) => Over(fit.Horizon, NodesToFinish).Improve(fit, tolerance: 1e-5);

    /// <summary>The error of a fit to other data, on stretches of these recordings.</summary>
    public double Error(SystemFit fit, double horizon) => Over(horizon, NodesToSearch).Try(fit).Error;

    /// <summary>The error of one run through each recording, after a warm-up; infinite if it diverges.</summary>
    /// <param name="fit">The system.</param>
    /// <param name="seen">The same recordings with the outputs that it was fitted to, which are not scored.</param>
    public double FreeRunError(SystemFit fit, Identifier? seen = null)
    {
        var model = new OutputModel(fit.Shape.ToBank(fit.Theta));
        double sum = 0, count = 0;
        for (int s = 0; s < data.Count; s++)
        {
            bool IsScored(int i) => !float.IsNaN(targets[s][i]) && (seen is null || float.IsNaN(seen.targets[s][i]));
            int wanted = options.WarmUp > 0 ? Nodes(options.WarmUp * data.Preprocessing.Step) : NodesInPeriod;
            var warmUp = new ShootingInterval(data[s], targets[s], 0, Math.Min(wanted, (data[s].Length + 1) / 2));
            int[] scored = [.. Enumerable.Range(0, targets[s].Length).Skip(warmUp.To * data.ScoreCount).Where(IsScored)];
            if (scored.Length == 0)
                continue;
            double[] outputs = model.Simulate(data[s], warmUp.FindStart(fit.Shape, fit.Theta, NodesInPeriod));
            if (double.IsNaN(outputs[^1]))
                return double.PositiveInfinity;
            (sum, count) = (sum + scored.Sum(i => Math.Pow(outputs[i] - targets[s][i], 2)), count + scored.Length);
        }

        return sum / Math.Max(count, 1);
    }

    private SystemFit Improve(SystemFit fit, double horizon) =>
        Over(horizon, NodesToSearch).Improve(fit, tolerance: 1e-3) with
        {
            Horizon = horizon,
        };

    // A model that is right errs no more on a longer run, until chaos sets in. One that is not is better off with the long runs'
    // start.
    private SystemFit? Longer(SystemFit fit)
    {
        double horizon = Math.Min(Longest, Growth * fit.Horizon);
        if (fit.Horizon >= Longest || Over(horizon, NodesToSearch).Try(fit).Amplification > MostAmplification)
            return null;
        var longer = Improve(fit, horizon);
        return longer.Error <= Growth * fit.Error || longer.Error < NegligibleError ? longer : null;
    }

    // Chaos, which no model follows for long, makes a fit to long runs give up what short ones have shown.
    private bool SpoilsShortRuns(SystemFit longer, SystemFit shorter) =>
        Error(longer, shorter.Horizon) > (longer.Error > PoorFit ? PoorFitSlack : GoodFitSlack) * shorter.Error;

    private SystemFit Better(SystemFit grown, SystemFit ofLongRuns) =>
        (grown.Horizon < ofLongRuns.Horizon ? !SpoilsShortRuns(ofLongRuns, grown) : ofLongRuns.Error < grown.Error)
            ? ofLongRuns
            : grown;

    // A system that oscillates by itself cannot be followed from h = 0, so a plain oscillator is tried beside the adjoint's fit.
    private (SystemFit OfShortRuns, SystemFit OfLongRuns) Linear(int states, Rng rng)
    {
        if (linearFits.TryGetValue(states, out var known))
            return known;
        var form = FormOf(Terms.Polynomial(states, 1), states);
        var (pieces, ode) = (
            SamplePlan.Pieces(data, SamplePlan.Samples(data, PieceLength)),
            new OdeOptions { Solver = options.Solver, Threads = 1 });
        var device = Modules.Devices.Find(options.Device);
        OutputNetwork Start(Rng own) =>
            new(form.Oscillator(Math.Exp(own.Uniform(-1, 0.5)), own.Uniform(0.2, 1)), data.Objective, ode, device);
        var trained = adjointFits[states] = trainer.Train(Start, pieces, Recipe, rng);
        var plain = form.Oscillator(1, 0.3);
        SystemFit[] starts = [plain with { Theta = trained.Model.Theta }, plain];
        return linearFits[states] =
            (starts.Select(start => Improve(start, Period)).MinBy(fit => fit.Error)!, Improve(starts[0], Longest));
    }

    private int Nodes(double time) => (int)Math.Clamp(Math.Round(time / data.Preprocessing.GridStep), 2, 1e9);

    private MultipleShooting Over(double horizon, int mostNodes)
    {
        // Where outputs are rare, a stretch grows until it has some.
        double nodesForOutput = targets.Sum(own => (double)own.Length) / targets.Sum(own => own.Count(float.IsFinite));
        int length = (int)Math.Max(Nodes(horizon), Math.Min(12 * nodesForOutput, 1e9));
        IEnumerable<ShootingInterval> Cut(int s)
        {
            int parts = Math.Max(1, (int)Math.Round((double)data[s].Length / length));
            int Edge(int part) => (int)((long)part * data[s].Length / parts);
            return Enumerable.Range(0, parts)
                .Select(part => new ShootingInterval(data[s], targets[s], Edge(part), Edge(part + 1)));
        }

        var intervals = Enumerable
            .Range(0, data.Count)
            .SelectMany(Cut)
            .Where(interval => interval.Known > 0)
            .Select(interval => interval.Trimmed())
            .ToList();
        int fitting = (int)(mostNodes / intervals.Average(interval => interval.To - interval.From));
        int count = Math.Min(intervals.Count, Math.Clamp(fitting, 2, MostIntervals * (mostNodes / NodesToSearch)));
        return new(
            [.. Enumerable.Range(0, count).Select(i => intervals[(int)((long)i * intervals.Count / count)])],
            NodesInPeriod,
            options.Threads,
            () => MustStop);
    }
}
