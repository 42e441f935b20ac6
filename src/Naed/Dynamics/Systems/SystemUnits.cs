using System.Text.RegularExpressions;
using Naed.Data;

namespace Naed.Dynamics;

/// <summary>From the scaled variables of a <see cref="StateSpace"/> to the printed ones, which have the data's units.</summary>
internal sealed partial class SystemUnits
{
    /// <param name="preprocessing">Of the inputs.</param>
    /// <param name="outputs">From each output to its score.</param>
    /// <param name="states">The printed value of each scaled state of 1.</param>
    /// <param name="centred">Whether inputs are taken about their centres, and not as they are.</param>
    public SystemUnits(Preprocessing preprocessing, IReadOnlyList<Scaling> outputs, double[] states, bool centred)
    {
        (Preprocessing, Outputs, States, Centred) = (preprocessing, outputs, states, centred);
        int channels = preprocessing.Channels.Count;
        double Unit(Scaling own, int i) =>
            preprocessing.ChannelScalings[i % channels].Scale * own.Scale * Math.Pow(preprocessing.TimeScale, i / channels);
        Variables = [.. states, .. preprocessing.InputScalings.Select(Unit)];
        InputShifts =
            [.. Variables[states.Length..]
                .Select((unit, i) => centred || i >= channels ? 0 : preprocessing.ChannelScalings[i].Centre / unit)];
        Names =
        [
            .. states.Select((_, i) => $"h{i + 1}"),
            .. preprocessing.InputNames().Select((numbered, i) =>
                IsShownAsItIs(i % channels) ? preprocessing.Channels[i % channels] + new string('\'', i / channels) : numbered),
        ];
    }

    public Preprocessing Preprocessing { get; }

    public IReadOnlyList<Scaling> Outputs { get; }

    public double[] States { get; }

    public bool Centred { get; }

    /// <summary>The unit of each state, and then of each input.</summary>
    public double[] Variables { get; }

    /// <summary>
    /// Of those. An input has its channel's name, if that is a plain word and nothing is subtracted; else x1, x2, ...
    /// </summary>
    public string[] Names { get; }

    /// <summary>What is added to each input of a <see cref="Signal"/>.</summary>
    public double[] InputShifts { get; }

    /// <summary>With p outputs, the first p states are those, and each further state is the rate of the state p before.</summary>
    public static SystemUnits OfChains(Preprocessing preprocessing, IReadOnlyList<Scaling> outputs, int states, bool centred)
    {
        double Unit(int i) => outputs[i % outputs.Count] is var (centre, scale)
            ? (centred ? scale : double.Hypot(centre, scale)) * Math.Pow(preprocessing.TimeScale, i / outputs.Count)
            : 0;
        return new(preprocessing, outputs, [.. Enumerable.Range(0, states).Select(Unit)], centred);
    }

    /// <summary>What is subtracted from a channel.</summary>
    public double CentreOf(int channel) => Centred ? Preprocessing.ChannelScalings[channel].Centre : 0;

    public bool IsShownAsItIs(int channel) => CentreOf(channel) == 0 && PlainWord().IsMatch(Preprocessing.Channels[channel]);

    /// <summary>
    /// The index of a variable; negative if there is none. An input answers to its number and to its channel too.
    /// </summary>
    public int Find(string name)
    {
        int input = Preprocessing.InputNames().ToList().IndexOf(name);
        return Array.IndexOf(Names, name) is >= 0 and int own ? own
            : (input < 0 ? Preprocessing.Channels.ToList().IndexOf(name) : input) is >= 0 and int other ? States.Length + other
            : -1;
    }

    [GeneratedRegex(@"^(?![hx][0-9]+\z)[A-Za-z][A-Za-z0-9_]{0,19}\z")]
    private static partial Regex PlainWord();
}
