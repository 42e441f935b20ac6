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
    public const double ShortestHorizon = 6;

    private const double LongestHorizon = 400, Growth = 4, PieceLength = 60;

    // Beyond this a run is chaotic, and its error too rough to descend.
    private const double MostAmplification = 100;

    // The stretches of one fit are spread over the data, up to this many, with this many nodes in all.
    private const int MostShots = 256, NodesToSearch = 24_000, NodesToFinish = 400_000;

    private readonly float[][] targets = data.Targets;
    private readonly Dictionary<int, Trained<OutputModel>> adjointFits = [];
    private readonly Dictionary<int, SystemFit> linearFits = [];

    public Recipe Recipe { get; } = overridden(new() { Steps = 200, Starts = 4, FirstRound = 0.2, BatchSize = 16, LearningRates = [0.03] });

    public int FirstNodes => Nodes(ShortestHorizon);

    private bool MustStop => trainer.Cancelled || trainer.OutOfTime;

    public TrainingSummary SummaryOf(SystemFit fit) => adjointFits[fit.Shape.States].Summary with { Loss = fit.Error / 2 };

    public SystemForm FormOf(IReadOnlyList<Term> terms, int states) => new(data, terms, states, options.Held);

    /// <summary>With nonlinear terms only in the last equation of each chain.</summary>
    public SystemFit Fit(SystemForm form, Rng rng)
    {
        var fit = Improve(form.Embed(Linear(form.Shape.States, rng)), ShortestHorizon);
        double longest = Math.Min(LongestHorizon, Enumerable.Range(0, data.Count).Max(i => data[i].Length) * data.Preprocessing.GridStep);
        while (fit.Horizon < longest && !MustStop)
        {
            double horizon = Math.Min(longest, Growth * fit.Horizon);
            var longer = Improve(fit, horizon);
            if (Over(horizon, NodesToSearch).Try(longer).Amplification > MostAmplification && fit.Error < longer.Error / 4)
                break;
            fit = longer;
        }

        return fit;
    }

    public SystemFit Loosen(SystemFit fit, SystemForm form) => Improve(fit with { Free = form.Free(loose: true) });

    public SystemFit Improve(SystemFit fit) => Improve(fit, fit.Horizon);

    /// <summary>On all of the data, or on much of it, until it converges.</summary>
    public SystemFit Finish(SystemFit fit) => Over(fit.Horizon, NodesToFinish).Improve(fit, tolerance: 1e-5);

    /// <summary>The error of a fit to other data, on stretches of these recordings.</summary>
    public double Error(SystemFit fit, double horizon) => Over(horizon, NodesToSearch).Try(fit).Error;

    /// <summary>The error of one run through each recording, after a warm-up; infinite if it diverges.</summary>
    public double FreeRunError(SystemFit fit)
    {
        var model = new OutputModel(fit.Shape.ToBank(fit.Theta));
        double sum = 0, count = 0;
        for (int s = 0; s < data.Count; s++)
        {
            int wanted = options.WarmUp > 0 ? Nodes(options.WarmUp * data.Preprocessing.Step) : FirstNodes;
            var warmUp = new Shot(data[s], targets[s], 0, Math.Min(wanted, (data[s].Length + 1) / 2));
            double[] outputs = model.Simulate(data[s], warmUp.FindStart(fit.Shape, fit.Theta, FirstNodes));
            if (double.IsNaN(outputs[^1]))
                return double.PositiveInfinity;
            foreach (int i in Enumerable.Range(0, outputs.Length).Skip(warmUp.To * data.ScoreCount).Where(i => !float.IsNaN(targets[s][i])))
                (sum, count) = (sum + Math.Pow(outputs[i] - targets[s][i], 2), count + 1);
        }

        return sum / Math.Max(count, 1);
    }

    private SystemFit Improve(SystemFit fit, double horizon) => Over(horizon, NodesToSearch).Improve(fit, tolerance: 1e-3) with { Horizon = horizon };

    // A system that oscillates by itself cannot be followed from h = 0, so a plain oscillator is tried beside the adjoint's fit.
    private SystemFit Linear(int states, Rng rng)
    {
        if (linearFits.TryGetValue(states, out var known))
            return known;
        var form = FormOf(Terms.Polynomial(states, 1), states);
        var (pieces, ode) = (SamplePlan.Pieces(data, SamplePlan.Samples(data, PieceLength)), new OdeOptions { Solver = options.Solver, Threads = 1 });
        var device = Modules.Devices.Find(options.Device);
        OutputNetwork Start(Rng own) => new(form.Oscillator(Math.Exp(own.Uniform(-1, 0.5)), own.Uniform(0.2, 1)), data.Objective, ode, device);
        var trained = adjointFits[states] = trainer.Train(Start, pieces, Recipe, rng);
        var plain = form.Oscillator(1, 0.3);
        SystemFit[] starts = [plain with { Theta = trained.Model.Theta }, plain];
        return linearFits[states] = starts.Select(start => Improve(start, ShortestHorizon)).MinBy(fit => fit.Error)!;
    }

    private int Nodes(double time) => (int)Math.Clamp(Math.Round(time / data.Preprocessing.GridStep), 2, 1e9);

    private Shooting Over(double horizon, int mostNodes)
    {
        // Where outputs are rare, a stretch grows until it has some.
        double nodesForOutput = targets.Sum(own => (double)own.Length) / targets.Sum(own => own.Count(float.IsFinite));
        int length = (int)Math.Max(Nodes(horizon), Math.Min(12 * nodesForOutput, 1e9));
        IEnumerable<Shot> Cut(int s)
        {
            int parts = Math.Max(1, (int)Math.Round((double)data[s].Length / length));
            int Edge(int part) => (int)((long)part * data[s].Length / parts);
            return Enumerable.Range(0, parts).Select(part => new Shot(data[s], targets[s], Edge(part), Edge(part + 1)));
        }

        var shots = Enumerable.Range(0, data.Count).SelectMany(Cut).Where(shot => shot.Known > 0).ToList();
        int fitting = (int)(mostNodes / shots.Average(shot => shot.To - shot.From));
        int count = Math.Min(shots.Count, Math.Clamp(fitting, 2, MostShots * (mostNodes / NodesToSearch)));
        return new([.. Enumerable.Range(0, count).Select(i => shots[(int)((long)i * shots.Count / count)])], FirstNodes, options.Threads, () => MustStop);
    }
}
