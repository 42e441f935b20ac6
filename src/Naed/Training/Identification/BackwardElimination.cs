namespace Naed.Training;

/// <summary>Sparsity for a simulation: terms are dropped, and the others fitted again.</summary>
internal static class BackwardElimination
{
    // A shorter equation may have this much more squared error; and so much more again, in units of the outputs' variance.
    private const double Slack = 1.1, Negligible = 0.005 * 0.005;

    /// <summary>Until no free entry of beta is below the threshold, in scaled coordinates.</summary>
    public static SystemFit ByThreshold(SystemFit fit, double threshold, Identifier data)
    {
        bool IsSmall(int index) =>
            index < fit.Shape.Readout(0, 0)
            && index % fit.Shape.Row < fit.Shape.Terms.Count
            && Math.Abs(fit.Theta[index]) < threshold;
        while (fit.Free.Any(IsSmall))
            fit = data.Improve(Without(fit, [.. fit.Free.Where(IsSmall)]));
        return fit;
    }

    /// <summary>Drops the coefficient of least saliency, one at a time, and keeps the fewest that held-out data allows.</summary>
    public static SystemFit Automatically(SystemFit fit, HiddenOutputs fold)
    {
        var (all, train, held) = fold;
        List<(SystemFit Fit, double Error)> path = [];
        for (
            var next = train.Improve(fit);
            ;
            next = train.Improve(Without(next, [next.Free[Array.IndexOf(next.Saliency, next.Saliency.Min())]])))
        {
            path.Add((next, double.IsFinite(fold.FreeRunError(next)) ? held.Error(next, next.Horizon) : double.PositiveInfinity));
            if (next.Free.Length <= 1 || next.Error > (10 * path[0].Fit.Error) + (10 * Negligible))
                break;
        }

        double least = path.Min(step => step.Error);
        return double.IsFinite(least) ? all.Improve(path.Last(step => step.Error <= (Slack * least) + Negligible).Fit) : fit;
    }

    private static SystemFit Without(SystemFit fit, int[] dropped) =>
        fit with
        {
            Theta = [.. fit.Theta.Select((value, index) => dropped.Contains(index) ? 0 : value)],
            Free = [.. fit.Free.Except(dropped)],
        };
}
