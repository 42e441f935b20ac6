using Naed.Basics;
using Naed.Data;
using static Naed.Basics.Digits;

namespace Naed.Analysis;

/// <summary>The preprocessing as formulas in the data's own units.</summary>
internal static class InputDefinitions
{
    public static IEnumerable<string> Of(Equations equations) =>
        equations.Simulation is null ? Of(equations.Preprocessing, equations.Digits) : SystemSheet.Inputs(equations);

    public static IEnumerable<string> Of(Preprocessing preprocessing, int digits = PrintedDigits.Most)
    {
        string Scaled(string source, double centre, double scale) =>
            $"({source} {(centre < 0 ? '+' : '-')} " +
                $"{Significant(Math.Abs(centre), PrintedDigits.OfOffset(centre, scale, digits))}) / " +
            Significant(scale, digits);
        int channels = preprocessing.Channels.Count;
        string Source(int c) => SourceOf(preprocessing, c);
        if (preprocessing.PerSeries)
        {
            foreach (var (c, scaling) in preprocessing.ChannelScalings.Index())
                yield return $"z{c + 1} = {Scaled(Source(c), scaling.Centre, scaling.Scale)}";
            yield return "a = the root mean square of the standard deviations of the z in this series";
        }

        foreach (var (i, (name, scaling)) in preprocessing.InputNames().Zip(preprocessing.InputScalings).Index())
        {
            var (order, c) = Math.DivRem(i, channels);
            string derivative = order == 0 ? "" : order == 1 ? "d/dt " : $"d^{order}/dt^{order} ";

            // Without the step for each series, the two scalings are one.
            var channel = preprocessing.PerSeries ? new Scaling(0, 1) : preprocessing.ChannelScalings[c];
            double unit = channel.Scale * Math.Pow(preprocessing.TimeScale, order);
            string source = preprocessing.PerSeries ? $"(z{c + 1} - mean(z{c + 1})) / a" : Source(c);
            string input = order <= preprocessing.Derivatives
                ? Scaled(derivative + source, (order == 0 ? channel.Centre : 0) + (scaling.Centre * unit), scaling.Scale * unit)
                : Scaled(order == preprocessing.Derivatives + 1 ? $"mean(z{c + 1})" : "ln(a)", scaling.Centre, scaling.Scale);
            yield return $"{preprocessing.NamedInput(name)} = {(preprocessing.Asinh ? $"asinh({input})" : input)}";
        }
    }

    public static string SourceOf(Preprocessing preprocessing, int c) =>
        preprocessing.Channels[c] == $"x{c + 1}" ? $"channel {c + 1}" : $"\"{Escape.Plain(preprocessing.Channels[c])}\"";
}
