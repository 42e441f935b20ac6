using System.Globalization;
using System.Text;

namespace Naed;

/// <summary>Equations as plain text.</summary>
internal static class EquationText
{
    private const int Width = 110;

    /// <summary>The inputs, the first <paramref name="blocks"/> blocks and the read-out.</summary>
    public static string Write(Equations equations, int blocks)
    {
        var bank = equations.Bank;
        var text = new StringBuilder("Inputs\n");
        foreach (string definition in InputDefinitions(equations.Preprocessing))
            text.Append("  ").Append(definition).Append('\n');

        bool single = bank.Blocks.Count == 1 && bank.Blocks[0].Number == 1;
        foreach (var block in bank.Blocks.Take(blocks))
        {
            text.Append(single ? "\nEquations, with h(0) = 0\n" : $"\nBlock {block.Number}, with h(0) = 0\n");
            foreach (var (i, state) in equations.States.Index())
                text.Append(Sum($"d{state}/dt =", equations.RightHandSide(block, i).Zip(equations.Terms)));
            if (single)
                continue;
            foreach (int k in Enumerable.Range(0, bank.Classes).Where(k => Readout(bank, block, k).Any(term => term.Value != 0)))
                text.Append(Sum($"{Score(equations, k)} +=", Readout(bank, block, k)));
        }

        if (bank.Blocks.Count > blocks)
            text.Append(CultureInfo.InvariantCulture, $"\n... and {bank.Blocks.Count - blocks} more blocks\n");
        text.Append("\nRead-out, with probabilities = softmax(score)\n");
        for (int k = 0; k < bank.Classes; k++)
            text.Append(Sum($"{Score(equations, k)} {(single ? "=" : "+=")}", [.. single ? Readout(bank, bank.Blocks[0], k) : [], (bank.Bias[k], "1")]));
        return text.ToString();
    }

    public static IEnumerable<string> InputDefinitions(Preprocessing preprocessing)
    {
        int channels = preprocessing.Channels.Count;
        string Source(int c) => preprocessing.Channels[c] == $"x{c + 1}" ? $"channel {c + 1}" : $"\"{Escape.Plain(preprocessing.Channels[c])}\"";
        static string Scaled(string source, double centre, double scale) => $"({source} {(centre < 0 ? '+' : '-')} {Digits.Significant(Math.Abs(centre))}) / {Digits.Significant(scale)}";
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
            yield return $"{name} = {(preprocessing.Asinh ? $"asinh({input})" : input)}";
        }
    }

    private static string Score(Equations equations, int k) => $"score[{Escape.Plain(equations.Labels[k])}]";

    private static IEnumerable<(double Value, string Name)> Readout(Bank bank, Block block, int k) =>
        block.A.Skip(k * bank.Form.Features).Select(a => (double)a).Zip(bank.Form.FeatureNames);

    private static string Sum(string left, IEnumerable<(double Value, string Name)> terms)
    {
        List<string> lines = [$"  {left}"];
        bool first = true;
        foreach (var (value, name) in terms.Where(term => term.Value != 0))
        {
            string sign = first ? (value < 0 ? " -" : " ") : (value < 0 ? " - " : " + ");
            string part = sign + Digits.Significant(Math.Abs(value)) + (name == "1" ? "" : $" {Escape.Plain(name)}");
            if (!first && lines[^1].Length + part.Length > Width)
                lines.Add(new string(' ', Math.Min(left.Length, 20)));
            lines[^1] += part;
            first = false;
        }

        return string.Join('\n', lines) + (first ? " 0\n" : "\n");
    }
}
