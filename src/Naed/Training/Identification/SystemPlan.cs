using MathNet.Numerics.LinearAlgebra;
using Naed.Basics;
using Naed.Data;
using Naed.Dynamics;
using Naed.Modules;

namespace Naed.Training;

/// <summary>One small equation for measured outputs: the one that is named, or the best of a few on held-out free runs.</summary>
internal sealed class SystemPlan(TrainingOptions options) : SamplePlan(options)
{
    private const int MostCoefficients = 400;

    // A system with more coefficients must have less than this share of the squared error, and gain more than the solver errs.
    private const double Better = 0.85, Negligible = 1e-6;

    private ModelSpec? chosen;

    protected override PreprocessingFit Preprocessing { get; } = new() { FewestSteps = 25, KeepsZero = true };

    protected override string Spec => (chosen ?? Options.Model).ToString();

    protected override (IScorer, TrainingSummary) Train(TrainingSet data, Trainer trainer, Rng rng)
    {
        Identifier For(SeriesSet part) => new(data.With(part), Options, trainer, Overridden);
        var all = For(data.Series);
        var folds = Options.ModelIsOpen || Options.Sparsity.IsAuto ? HiddenOutputs.Of(data.Series, all, For, rng) : [];
        if (folds.Count == 0 && (Options.ModelIsOpen || Options.Sparsity.IsAuto))
        {
            throw new InputException(
                $"{data.Series.Source}: is too short to hold a part out and choose on it. Give more samples, " +
                "or name a TrainingOptions.Model and leave out TrainingOptions.Sparsity = Sparsity.Auto.");
        }

        var fit = Options.ModelIsOpen
            ? Choose(all, folds, Candidates(all, data.ScoreCount), trainer, rng)
            : FitNamed(all, trainer, rng);
        if (Options.Sparsity.IsAuto)
            fit = BackwardElimination.Automatically(fit, folds[0]);
        else if (Options.Sparsity.Threshold > 0)
            fit = BackwardElimination.ByThreshold(fit, Options.Sparsity.Threshold, all);
        fit = all.Finish(fit);
        if (!fit.Theta.All(value => float.IsFinite((float)value)))
            throw new BlowUpException();

        var summary = all.SummaryOf(fit) with
        {
            Sparsity = Options.Sparsity.Threshold,
            Outcome = trainer.OutOfTime ? TrainingOutcome.OutOfTime : TrainingOutcome.Completed,
            DroppedStarts = 0,
            UndoneSteps = 0,
        };
        return (new OutputModel(fit.Shape.ToBank(fit.Theta) with { Rest = Rest(fit) }), summary);
    }

    // A Fourier dictionary gets the linear terms too, without which no state could be an output's rate.
    private static SystemForm FormOf(Identifier data, ModelSpec spec)
    {
        var (states, order) = (spec.Sizes[0], spec.Sizes[1]);
        Term[] terms =
            spec.Kind == ModelKind.Poly
                ? Terms.Polynomial(states, order)
                : [.. Terms.Polynomial(states, 1).Union(Terms.Fourier(states, order))];
        return states * terms.Length <= MostCoefficients
            ? data.FormOf(terms, states)
            : throw new InputException(
                $"The model {spec} has {states * terms.Length} coefficients, and a simulation may have {MostCoefficients}. " +
                "Ask for fewer states or a lower order.");
    }

    private static List<ModelSpec> Candidates(Identifier data, int outputs)
    {
        int[] sizes = [.. new[] { outputs, outputs + 1, 2 * outputs, outputs + 2 }.Distinct().Order()];
        string[] specs =
        [
            .. sizes.SelectMany(m => Enumerable.Range(1, m <= 2 ? 3 : m <= 4 ? 2 : 1).Select(degree => $"poly:{m},{degree}")),
            .. sizes.Where(m => m <= 2).Select(m => $"fourier:{m},1"),
        ];
        var fitting = specs.Select(ModelSpec.Parse).Where(spec => FormOf(data, spec).CheckHolds is null).ToList();
        if (fitting.Count == 0)
            FormOf(data, specs.Last(spec => spec[0] == 'p')).CheckHolds!();
        return fitting;
    }

    /// <summary>The fixed point that Newton's method finds from zero, with every input at zero; else zero.</summary>
    private static float[] Rest(SystemFit fit)
    {
        var (shape, terms, m) = (fit.Shape, new TermSlopes(fit.Shape.Terms), fit.Shape.States);
        var h = Vector<double>.Build.Dense(m);
        double[] values = new double[shape.Terms.Count], jacobian = new double[m * m];
        for (int step = 0; step < 20; step++)
        {
            terms.Evaluate(h.ToArray(), values);
            terms.Jacobian(fit.Theta, shape.Row, m, jacobian);
            var field = Vector<double>.Build.Dense(m, i =>
                values.Select((value, j) => value * fit.Theta[shape.Rate(i, j)]).Sum());
            if (field.InfinityNorm() < 1e-12 && h.InfinityNorm() < 3)
                return [.. h.Select(value => (float)value)];
            h -= Matrix<double>.Build.DenseOfRowMajor(m, m, jacobian).Solve(field);
        }

        return new float[m];
    }

    private SystemFit FitNamed(Identifier data, Trainer trainer, Rng rng)
    {
        var form = FormOf(data, Options.Model);
        form.CheckHolds?.Invoke();
        trainer.Expect(data.Recipe.TotalSteps);
        var fit = data.Fit(form, rng);
        return
            form.HasFullForm
            && data.FitFullForm(fit, form) is var full
            && full.Error + Negligible < Better * fit.Error
            && double.IsFinite(data.FreeRunError(full))
            ? full
            : fit;
    }

    private SystemFit Choose(Identifier all, List<HiddenOutputs> folds, List<ModelSpec> specs, Trainer trainer, Rng rng)
    {
        trainer.Expect((1 + (folds.Count * specs.DistinctBy(spec => spec.Sizes[0]).Count())) * all.Recipe.TotalSteps);
        List<Candidate> tried = [];
        foreach (var spec in specs.TakeWhile((_, i) => i == 0 || !(trainer.Cancelled || trainer.OutOfTime)))
        {
            var form = FormOf(all, spec);
            var fits = folds.ConvertAll(fold => fold.Train.Fit(form, rng));
            tried.Add(Candidate.Of(spec, full: false, fits, folds));
            if (form.HasFullForm)
            {
                tried.Add(
                    Candidate.Of(
                        spec, full: true, [.. fits.Zip(folds, (fit, fold) => fold.Train.FitFullForm(fit, form))], folds));
            }
        }

        // Where no system follows a whole run, as in chaos, short runs decide.
        tried.RemoveAll(candidate => !double.IsFinite(candidate.FreeRun));
        Func<Candidate, double> error = tried.Exists(candidate => candidate.FreeRun < 0.25)
            ? own => own.FreeRun
            : own => own.ShortRuns;
        while (tried.Count > 0)
        {
            double least = tried.Min(error);
            var best = tried
                .Where(candidate => Better * error(candidate) <= least + Negligible)
                .MinBy(candidate => candidate.Size)!;
            var form = FormOf(all, chosen = best.Spec);
            var fit = best.Full ? all.FitFullForm(all.Fit(form, rng), form) : all.Fit(form, rng);
            if (double.IsFinite(all.FreeRunError(fit)))
                return fit;
            tried.Remove(best);
        }

        throw new BlowUpException();
    }

    /// <summary>A kind of system, and its mean squared errors on held-out data.</summary>
    private sealed record Candidate(ModelSpec Spec, bool Full, int Size, double FreeRun, double ShortRuns)
    {
        public static Candidate Of(ModelSpec spec, bool full, List<SystemFit> fits, List<HiddenOutputs> folds) => new(
            spec,
            full,
            fits[0].Free.Length,
            fits.Zip(folds, (fit, fold) => fold.FreeRunError(fit)).Average(),
            fits.Zip(folds, (fit, fold) => fold.Held.Error(fit, Identifier.Period / 2)).Average());
    }
}
