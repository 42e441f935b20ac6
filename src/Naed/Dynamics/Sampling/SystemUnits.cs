using System.Text.RegularExpressions;
using Naed.Basics;
using Naed.Data;

namespace Naed.Dynamics;

/// <summary>From the scaled coordinates of an <see cref="OutputModel"/> to the data's units.</summary>
/// <remarks>
/// With p outputs, the first p states have their units, and each further state that of the rate of the state p before.
/// </remarks>
internal sealed partial class SystemUnits(Preprocessing preprocessing, IReadOnlyList<Scaling> outputs)
{
    /// <summary>A channel's own name, where it is a plain word and nothing is subtracted; else x1, x2, ...</summary>
    public IReadOnlyList<string> InputNames { get; } =
    [
        .. preprocessing.InputNames().Select((numbered, i) =>
            i % preprocessing.Channels.Count is var c && IsShownAsItIs(preprocessing, c)
                ? preprocessing.Channels[c] + new string('\'', i / preprocessing.Channels.Count)
                : numbered),
    ];

    public static bool IsShownAsItIs(Preprocessing preprocessing, int channel) =>
        preprocessing.ChannelScalings[channel].Centre == 0 && PlainWord().IsMatch(preprocessing.Channels[channel]);

    public double OfState(int state) =>
        outputs[state % outputs.Count].Scale * Math.Pow(preprocessing.TimeScale, state / outputs.Count);

    public double OfInput(int input)
    {
        var (order, c) = Math.DivRem(input, preprocessing.Channels.Count);
        return preprocessing.ChannelScalings[c].Scale
            * preprocessing.InputScalings[input].Scale
            * Math.Pow(preprocessing.TimeScale, order);
    }

    /// <summary>The columns of [beta B]. Powers are plain, without their factorials.</summary>
    public List<string> Names(IReadOnlyList<Term> terms)
    {
        string Name(Factor factor)
        {
            string h = $"h{factor.Coordinate + 1}";
            return factor.Kind == FactorKind.Power
                ? h + (factor.Parameter > 1 ? $"^{factor.Parameter}" : "")
                : $"{(factor.Kind == FactorKind.Cos ? "cos" : "sin")}({Digits.Significant(Math.PI * factor.Parameter / OfState(factor.Coordinate), 7)} {h})";
        }

        return [.. terms.Select(term => string.Join('*', term.Factors.Select(Name).DefaultIfEmpty("1"))), .. InputNames];
    }

    /// <summary>What an entry of [beta B] is multiplied by.</summary>
    public double OfRate(IReadOnlyList<Term> terms, int state, int column)
    {
        double Unit(Factor factor) =>
            Math.Pow(OfState(factor.Coordinate), factor.Parameter) * Factor.Factorial((int)factor.Parameter);
        double ofColumn =
            column >= terms.Count
                ? OfInput(column - terms.Count)
                : terms[column]
                    .Factors.Where(factor => factor.Kind == FactorKind.Power)
                    .Aggregate(1.0, (unit, factor) => unit * Unit(factor));
        return preprocessing.TimeScale * OfState(state) / ofColumn;
    }

    [GeneratedRegex(@"^(?![hx][0-9]+\z)[A-Za-z][A-Za-z0-9_]{0,19}\z")]
    private static partial Regex PlainWord();
}
