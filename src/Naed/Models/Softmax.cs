namespace Naed;

internal static class Softmax
{
    public static double[] Probabilities(double[] scores)
    {
        double total = LogSumExp(scores);
        return Array.ConvertAll(scores, score => Math.Exp(score - total));
    }

    /// <summary>-log p[label].</summary>
    public static double Loss(double[] scores, int label) => LogSumExp(scores) - scores[label];

    public static double LogSumExp(double[] scores)
    {
        double top = scores.Max();
        return top + Math.Log(scores.Sum(score => Math.Exp(score - top)));
    }
}
