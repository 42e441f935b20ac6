using System.Globalization;
using System.Text.RegularExpressions;
using Naed.Basics;
using Naed.Data;
using Naed.Dynamics;

namespace Naed.Training;

/// <summary>What the user knows of a system: further terms, held and bounded coefficients, and dead times.</summary>
internal sealed partial class Constraints
{
    private readonly CoefficientBound[] bounds;

    public Constraints(TrainingOptions options, Preprocessing preprocessing)
    {
        foreach (var hold in options.Held.Where(hold => hold.Block is not (null or 1) || !double.IsFinite(hold.Value)))
        {
            throw new InputException(
                $"The hold of {hold.Equation}:{hold.Term} needs a finite value, and no block but 1. Correct it.");
        }

        (Options, bounds) =
            (options,
                [.. options.Held.Select(hold => new CoefficientBound(hold.Equation, hold.Term, hold.Value, hold.Value)),
                    .. options.Bounds]);
        List<string> channels = [.. preprocessing.Channels], numbered = [.. preprocessing.InputNames().Take(channels.Count)];
        Delays = new double?[preprocessing.InputScalings.Count];
        foreach (var (input, time) in options.Delays)
        {
            int c = !channels.Contains(input) && numbered.Contains(input)
                ? numbered.IndexOf(input)
                : Wording.Find(channels, input, "input");
            for (; c < Delays.Length; c += channels.Count)
                Delays[c] = time * preprocessing.TimeScale;
        }
    }

    public TrainingOptions Options { get; }

    /// <summary>Of each input, in model time; null where it is to be looked for.</summary>
    public double?[] Delays { get; }

    /// <summary>Whether any state is named, so that the states must be the outputs and their rates.</summary>
    public bool NamesStates => bounds.Length + Options.Terms.Count > 0;

    /// <summary>The highest that is named.</summary>
    public int FewestStates => bounds.SelectMany(bound => new[] { bound.Equation, bound.Term }).Concat(Options.Terms)
        .SelectMany(text => State().Matches(text), (_, match) => int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture))
        .DefaultIfEmpty().Max();

    /// <summary>The user's terms that are not linear, each scaled by its size at some points of states and inputs.</summary>
    public IEnumerable<SystemTerm> Terms(SystemUnits units, IReadOnlyList<double[]> points)
    {
        foreach (string text in Options.Terms)
        {
            var formula = ExprParser.Parse(text, units.Find);
            if (formula.Operator is Operator.Variable or Operator.Number)
                continue;
            double[] values =
                [.. points.Select(point => formula.At([.. point.Select((value, v) => value * units.Variables[v])]))];
            double size = Math.Sqrt(values.Average(value => value * value));
            yield return double.IsFinite(size)
                ? SystemTerm.Of(formula, units, double.IsNormal(size) ? size : 1)
                : throw new InputException(
                    $"The term {Wording.Quote(text)} is not finite on all of the data. Shift or scale its argument.");
        }
    }

    /// <summary>The range of each entry that is held or bounded, in scaled coordinates.</summary>
    /// <param name="model">The system.</param>
    /// <param name="strict">Whether a coefficient that it lacks is an error.</param>
    public Dictionary<Entry, (double Low, double High)> Limits(StateSpace model, bool strict = false)
    {
        Dictionary<Entry, (double, double)> limits = [];
        foreach (var bound in bounds)
        {
            List<string> columns = ["1", .. model.Units.Names, .. model.Terms.Select(term => term.Name)];
            string name = model.Units.Find(bound.Term) is >= 0 and int v ? model.Units.Names[v]
                : columns.Find(own => Plain(own) == Plain(bound.Term)) ?? bound.Term;
            string[] states = model.Units.Names[..model.States];
            if (!strict && !(states.Contains(bound.Equation) && columns.Contains(name)))
                continue;
            var entry = new Entry(Wording.Find(states, bound.Equation, "equation"), Wording.Find(columns, name, "term"));
            limits[entry] = (bound.Low / model.UnitOf(entry), bound.High / model.UnitOf(entry));
        }

        return limits;
    }

    /// <summary>Held entries get their values and are no longer free. One whose range lacks zero is free, and in it.</summary>
    public SystemFit Apply(SystemFit fit)
    {
        var (limits, model) = (Limits(fit.Model, strict: true), fit.Model.Copy());
        foreach (var (entry, (low, high)) in limits)
            model[entry] = Math.Clamp(model[entry], low, high);
        var free = fit.With(limits.Keys.Where(entry => model[entry] != fit.Model[entry])).Free;
        return fit with
        {
            Model = model,
            Free = [.. free.Where(entry => !limits.TryGetValue(entry, out var range) || range.Low < range.High)]
        };
    }

    /// <summary>Those of the entries that a search may add or drop.</summary>
    public Entry[] Optional(StateSpace model, IEnumerable<Entry> entries) =>
        [.. entries.Except(
            Limits(model).Where(own => own.Value is { Low: > 0 } or { High: < 0 } or (0, 0)).Select(own => own.Key))];

    private static string Plain(string term) =>
        term.Replace(" ", "", StringComparison.Ordinal).Replace("**", "^", StringComparison.Ordinal);

    [GeneratedRegex(@"(?<![A-Za-z_])h([1-9][0-9]?)\b")]
    private static partial Regex State();
}
