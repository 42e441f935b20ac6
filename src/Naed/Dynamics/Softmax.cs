namespace Naed.Dynamics;

internal static class Softmax
{
    public static double[] Probabilities(double[] scores)
    {
        double[] probabilities = [.. scores];
        Apply(probabilities);
        return probabilities;
    }

    /// <summary>Turns scores into probabilities in place: all equal if a score is not finite.</summary>
    /// <returns>As <see cref="Best"/>.</returns>
    public static int Apply(Span<double> scores)
    {
        int best = Best(scores);
        double total = LogSumExp(scores);
        foreach (ref double score in scores)
            score = best < 0 ? 1.0 / scores.Length : Math.Exp(score - total);
        return best;
    }

    /// <summary>The first of the highest scores; -1 if any is not finite.</summary>
    public static int Best(ReadOnlySpan<double> scores)
    {
        int best = 0;
        for (int k = 0; k < scores.Length && best >= 0; k++)
            best = !double.IsFinite(scores[k]) ? -1 : scores[k] > scores[best] ? k : best;
        return best;
    }

    public static double LogSumExp(ReadOnlySpan<double> scores)
    {
        double top = double.NegativeInfinity, sum = 0;
        foreach (double score in scores)
            top = Math.Max(top, score);
        foreach (double score in scores)
            sum += Math.Exp(score - top);
        return top + Math.Log(sum);
    }
}
