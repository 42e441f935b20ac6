namespace Naed.Training;

/// <summary>A system that was tried, and its mean squared error on held-out outputs.</summary>
internal sealed record Candidate(SystemFit Fit, double Error)
{
    public bool IsChosen { get; init; }
}

/// <summary>The systems that were tried, and the choice of the smallest that does about as well as any.</summary>
/// <param name="data">What they are judged on.</param>
/// <param name="negligible">A mean squared error that does not matter.</param>
internal sealed class Shortlist(ShootingData data, double negligible) : List<Candidate>
{
    /// <summary>A larger system must take away this share of the squared error on held-out outputs.</summary>
    public const double Worth = 0.15;

    /// <summary>A system that errs so many times as much as another is no rival to it.</summary>
    public const double Outclassed = 2;

    // A free run that leaves this share of the variance does not follow the system.
    private const double Lost = 0.5;

    /// <summary>With errors in the runs that decided, the least first.</summary>
    public IEnumerable<Candidate> Ranked => this.OrderBy(own => own.Error);

    /// <summary>Whether short predictions decided, since no free run follows the system.</summary>
    public bool OnShortRuns { get; private set; }

    /// <summary>What is left is white noise or does not matter, so no other system can be worth more.</summary>
    public bool IsExact(SystemFit fit) =>
        fit.Error * fit.Errors.Correlation < (2 * Worth / 3 * fit.Error) + negligible && fit.Error < Lost * data.Variance;

    public double Least(Func<Candidate, bool>? which = null) =>
        this.Where(which ?? (_ => true)).Select(own => own.Error).DefaultIfEmpty(double.PositiveInfinity).Min();

    /// <summary>Without folds, Akaike's final prediction error stands in.</summary>
    public Candidate Judged(SystemFit fit)
    {
        double unknowns = fit.Size + (fit.Model.States * fit.Over.Intervals.Length);
        double count = fit.Errors.Count / Math.Sqrt(fit.Errors.Redundancy);
        double held = data.FoldCount > 0 ? fit.Over.HeldOutError(fit) : double.NaN;
        return new(fit, double.IsNaN(held) ? fit.Error * (count + unknowns) / Math.Max(1, count - unknowns) : held);
    }

    /// <summary>Whether one errs no more than the other, but for what a larger system must gain.</summary>
    public bool KeepsUp(Candidate one, Candidate other) => (1 - Worth) * one.Error <= other.Error + negligible;

    public Candidate Smallest(IReadOnlyCollection<Candidate> among)
    {
        var best = among.MinBy(own => own.Error)!;
        return among.Where(own => KeepsUp(own, best)).MinBy(own => (own.Fit.Size, own.Error))!;
    }

    public SystemFit Choose()
    {
        var exact = FindAll(own => IsExact(own.Fit));
        if ((exact.Count > 0 ? exact : this).Min(own => own.Error) > Lost * data.Variance && data.Shortest != data.Long
            && !data.MustStop)
        {
            JudgeOnShortRuns();
        }

        // One that diverges or drifts gives way to any rival.
        double limit = (Outclassed * Least()) + negligible;
        var bounded = OnShortRuns || exact.Count > 0
            ? []
            : FindAll(own => own.Error < limit && !own.Fit.Diverges() && !own.Fit.NeedsFeedback());
        var chosen = Smallest(bounded.Count > 0 ? bounded : this);
        this[IndexOf(chosen)] = chosen with { IsChosen = true };
        return OnShortRuns && !chosen.Fit.NeedsFeedback() ? data.Lengthen(chosen.Fit) : chosen.Fit;
    }

    // Noise alone may keep a free run from following, and then the best free run is still the answer.
    private void JudgeOnShortRuns()
    {
        int most = Math.Max(2 * data.Outputs.Count, data.Constraints.FewestStates);
        var shortened = FindAll(own => own.Fit.Model.Curves.Length == 0 && own.Fit.Model.States <= most)
            .ConvertAll(own => Judged(data.Shortest.Improve(own.Fit with { Starts = null })));
        OnShortRuns = shortened.Count > 0 && Smallest(shortened) is var best && best.Error < Lost * data.Variance
            && (data.Inputs.Length == 0 || best.Fit.NeedsFeedback() || ShootingData.IsSensitive(best.Fit, data.Long));
        if (OnShortRuns)
        {
            Clear();
            AddRange(shortened);
        }
    }
}
