using System.Globalization;
using System.Text.RegularExpressions;

namespace Naed.Tests;

/// <summary>
/// Reads printed equations as a person would, and integrates them. It knows nothing of the model but that text.
/// </summary>
internal sealed class PrintedModel
{
    private readonly List<(string Name, string Formula)> inputs = [];
    private readonly List<List<(string Left, string Sum)>> blocks = [];
    private readonly List<(string Heading, List<(string Left, string Sum)> Lines)> wide = [];
    private readonly double[] rest, fades;

    public PrintedModel(string text)
    {
        string[] parts = Regex.Replace(text, @"\n {3,}", " ").Split("\n\n");
        inputs.AddRange(Lines(parts[0]).Where(line => line.Left != ""));
        wide.AddRange(parts.Where(part => part.Contains(" is read every ")).Select(part => (part.Split('\n')[0], Lines(part))));
        blocks.AddRange(
            parts[1..].Where(part => !part.Contains(" is read every ")).Select(Lines).Where(lines => lines.Count > 0));
        if (text.Contains("\nEquations"))
            blocks = [[.. blocks.SelectMany(lines => lines)]];
        double[] Numbers(string pattern) => [.. Regex.Matches(text, pattern).Select(m => Number(m.Groups[1].Value))];
        (rest, fades) = (Numbers(@"(?<=It rests at .*)h\d+ = ([^,]+),"), Numbers(@"(\S+) for fade\d"));
    }

    /// <summary>Each score or target at every sample, by RK4 with so many steps in an interval.</summary>
    public Dictionary<string, double[]> Run(Series series, IReadOnlyList<string> channels, int steps)
    {
        Dictionary<string, double[]> results = [];
        var samples = Enumerable.Range(0, series.Length).Select(t => Inputs(series, channels, t)).ToList();
        foreach (var block in blocks)
        {
            var rates = block.Where(line => line.Left.EndsWith("/dt", StringComparison.Ordinal)).Select(line => Parse(line.Sum))
                .ToList();
            string[] averaged =
                [.. block.SelectMany(line => Regex.Matches(line.Sum, @"(mean|fade\d)\(\w+\([^()]*\)\)")).Select(m => m.Value)
                    .Distinct()];
            var terms = Array.ConvertAll(averaged, name => Parse(name[name.IndexOf('(')..]));
            var sums = block.Skip(rates.Count).Select(line => (line.Left, Sum: Parse(Regex.Replace(
                line.Sum.Replace("(T)", ""), @"(mean|fade\d)\(\w+\([^()]*\)\)", m => $"q{Array.IndexOf(averaged, m.Value)}"))))
                    .ToList();

            // The states, and then the integral of each averaged term.
            double[] y = [.. rates.Select((_, i) => rest.ElementAtOrDefault(i)), .. terms.Select(_ => 0.0)],
                faded = new double[terms.Length];
            Func<string, double> At(double[] state, int t, double share) => name => name[0] == 'h' && char.IsDigit(name[1])
                ? state[int.Parse(name[1..], null) - 1]
                : double.Lerp(samples[Math.Max(0, t - 1)][name], samples[t][name], share);
            void Advance(int t, double dt, double from, double to)
            {
                double[] Slope(double[] k, double by, double share) =>
                    At([.. y.Zip(k, (a, b) => a + (by * b))], t, share) is var at
                        ? [.. rates.Concat(terms).Select(f => f(at))]
                        : [];
                double[] k1 = Slope(y, 0, from), k2 = Slope(k1, dt / 2, (from + to) / 2), k3 = Slope(k2, dt / 2, (from + to) / 2),
                    k4 = Slope(k3, dt, to);
                double[] before = y;
                y = [.. y.Select((value, i) => value + (dt / 6 * (k1[i] + (2 * (k2[i] + k3[i])) + k4[i])))];

                // Simpson's rule, with the state at the middle from the cubic through both ends.
                double[] last = Slope(y, 0, to),
                    middle = [.. y.Select((value, i) => ((before[i] + value) / 2) + (dt / 8 * (k1[i] - last[i])))];
                for (int i = rates.Count; i < y.Length; i++)
                {
                    y[i] = before[i] +
                        (dt / 6 * (k1[i] + (4 * terms[i - rates.Count](At(middle, t, (from + to) / 2))) + last[i]));
                }
            }

            for (int t = 0; t < series.Length; t++)
            {
                double dt = series.Times[t] - series.Times[Math.Max(0, t - 1)], elapsed = series.Times[t] - series.Times[0];
                for (int step = 0; step < steps && t > 0; step++)
                    Advance(t, dt / steps, (double)step / steps, (step + 1.0) / steps);
                for (int step = 0; step < 2000 && t == 0 && fades.Length > 0 && rates.Count > 0; step++)
                    Advance(0, series.Times[1] - series.Times[0], 0, 0);
                var at = At(y, t, 1);
                for (int i = 0; i < faded.Length && fades.Length > 0; i++)
                    faded[i] += (t == 0 ? 1 : dt / (fades[averaged[i][4] - '1'] + dt)) * (terms[i](at) - faded[i]);
                double Value(string name) => name[0] == 'q' && int.TryParse(name[1..], out int i)
                    ? fades.Length > 0 ? faded[i] : y[rates.Count + i] / elapsed
                    : at(name);
                foreach (var (left, sum) in sums)
                    (results.GetValueOrDefault(left) ?? (results[left] = new double[series.Length]))[t] += sum(Value);
            }
        }

        wide.ForEach(block => AddWide(block.Heading, block.Lines, series, samples, results));
        return results;
    }

    // The samples must be evenly spaced. Small RK4 steps stand for the exact solution.
    private static void AddWide(
        string heading,
        List<(string Left, string Sum)> lines,
        Series series,
        List<Dictionary<string, double>> samples,
        Dictionary<string, double[]> results)
    {
        const int Steps = 8;
        const string Output = @"(?:mean|fade)\((ramp\([^()]*\))\)|(?:fade)?min\((d\d+)\)";
        double Stated(string words) =>
            Regex.Match(heading, words + @"([\d.e+-]+)") is { Success: true } own
                ? Number(own.Groups[1].Value)
                : double.PositiveInfinity;
        double interval = series.Times[1] - series.Times[0], dt = interval / Steps;
        int stride = (int)Math.Round(Stated("read every ") / interval);
        double keep = Math.Exp(-stride * interval / Stated("tau = ")), reads = 0;
        var rates = lines[..8].ConvertAll(line => Parse(line.Sum));
        var scores = lines[8..].FindAll(line => !Regex.IsMatch(line.Left, @"^(z\d+|r|d\d+\^2)$"));
        var defined = lines[8..].Except(scores).ToDictionary(line => line.Left.Replace("^2", ""), line => Parse(line.Sum));
        var outputs = scores.SelectMany(line => Regex.Matches(line.Sum, Output)).DistinctBy(m => m.Value).ToList();
        var terms = outputs.ConvertAll(m => Parse(m.Groups[1].Value + m.Groups[2].Value));
        var sums = scores.ConvertAll(
            line => Parse(Regex.Replace(line.Sum, Output, m => $"q{outputs.FindIndex(o => o.Value == m.Value)}")));
        Func<string, double> At(double[] state, int t, double share) => name =>
            defined.TryGetValue(name, out var formula) ? formula(At(state, t, share))
            : name[0] == 'h' && char.IsDigit(name[1]) ? state[name[1] - '1']
            : double.Lerp(samples[Math.Max(0, t - 1)][name], samples[t][name], share);
        double[] h = new double[8], far = [.. terms.Select(term => term(At(h, 0, 0)))], kept = new double[terms.Count];
        for (int t = 0; t < series.Length; t++)
        {
            for (int step = 0; step < (t > 0 ? Steps : keep < 1 ? 20 * Steps * Stated("the last ") / interval : 0); step++)
            {
                double[] Slope(double[] k, double by) =>
                    At([.. h.Zip(k, (a, b) => a + (by * dt * b))], t, (step + by) / Steps) is var at
                        ? [.. rates.Select(f => f(at))]
                        : [];
                double[] k1 = Slope(h, 0), k2 = Slope(k1, 0.5), k3 = Slope(k2, 0.5), k4 = Slope(k3, 1);
                h = [.. h.Select((value, i) => value + (dt / 6 * (k1[i] + (2 * (k2[i] + k3[i])) + k4[i])))];
            }

            reads = t % stride == 0 ? (keep * reads) + 1 : reads;
            for (int i = 0; i < kept.Length && t % stride == 0; i++)
            {
                double now = terms[i](At(h, t, 1));
                kept[i] = outputs[i].Groups[1].Success ? (keep * kept[i]) + now : Math.Min(keep * kept[i], now - far[i]);
            }

            double Value(int i) => outputs[i].Groups[1].Success ? kept[i] / reads : Math.Sqrt(far[i] + kept[i]);
            foreach (var ((left, _), sum) in scores.Zip(sums))
                results[left][t] += sum(name => Value(int.Parse(name[1..], null)));
        }
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static List<(string Left, string Sum)> Lines(string part) =>
        [.. Regex.Matches(part, @"(?m)^  (.+?) \+?= (.*)$").Select(m => (m.Groups[1].Value, m.Groups[2].Value))];

    // Sums of products, with a space or * between factors.
    private static Func<Func<string, double>, double> Parse(string text)
    {
        Queue<string> tokens = new(Regex.Matches(text, @"[\d.]+(e[+-]\d+)?|x\[\w+\]'*|[A-Za-z]\w*'*|\S").Select(m => m.Value));
        bool Take(string token) => tokens.TryPeek(out string next) && next == token && tokens.Dequeue() == token;
        Func<Func<string, double>, double> Sum()
        {
            Func<Func<string, double>, double> total = _ => 0;
            while (tokens.Count > 0 && !Take(")"))
            {
                var (before, sign, term) = (total, Take("-") ? -1 : Take("+") ? 1 : 1, Product());
                total = at => before(at) + (sign * term(at));
            }

            return total;
        }

        Func<Func<string, double>, double> Product()
        {
            var product = Power();
            while (tokens.TryPeek(out string next) && next is not ("+" or "-" or ")"))
            {
                var (before, power, factor) = (product, Take("/") ? -1 : Take("*") ? 1 : 1, Power());
                product = at => power > 0 ? before(at) * factor(at) : before(at) / factor(at);
            }

            return product;
        }

        Func<Func<string, double>, double> Power()
        {
            string token = tokens.Dequeue();
            Func<double, double> function = token switch
            {
                "sin" => Math.Sin,
                "cos" => Math.Cos,
                "asinh" => Math.Asinh,
                "sqrt" => Math.Sqrt,
                "ramp" => z => Math.Clamp(z, -1, 1),
                "softsign" => z => z / (1 + Math.Abs(z)),
                _ => null,
            };
            var inner = token == "(" || (function is not null && Take("(")) ? Sum() : null;
            double number = token == "pi" ? Math.PI : char.IsDigit(token[0]) ? Number(token) : double.NaN;
            var atom = function is not null ? at =>
                function(inner(at)) : inner ?? (at => double.IsNaN(number) ? at(token) : number);
            return Take("^") && Number(tokens.Dequeue()) is var power ? at => Math.Pow(atom(at), power) : atom;
        }

        return Sum();
    }

    // A derivative is the backward difference. At the first sample it is that of the second, or 0 for a causal model.
    private Dictionary<string, double> Inputs(Series series, IReadOnlyList<string> channels, int t)
    {
        var values = channels.Select((name, c) => (name, series[t, c])).ToDictionary();
        int later = Math.Max(t, 1);
        double Raw(string name) => int.Parse(name[1..], null) is var c && name[0] == 'v' ? series[t, c]
            : t == 0 && fades.Length > 0 ? 0
            : (series[later, c] - series[later - 1, c]) / (series.Times[later] - series.Times[later - 1]);
        foreach (var (name, formula) in inputs)
        {
            values[name] =
                Parse(Regex.Replace(formula, @"(d/dt )?(channel (\d+)|""(\w+)"")", m => (m.Groups[1].Success ? "d" : "v") +
                (m.Groups[3].Success
                    ? int.Parse(m.Groups[3].Value, null) - 1
                    : channels.ToList().IndexOf(m.Groups[4].Value))))(Raw);
        }

        return values;
    }
}
