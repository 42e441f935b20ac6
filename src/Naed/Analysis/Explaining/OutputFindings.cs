using Naed.Basics;
using Naed.Data;
using Naed.Dynamics;
using Naed.Training;

namespace Naed.Analysis;

/// <summary>Which inputs drive each output of a simulation, and through which of its modes.</summary>
internal static class OutputFindings
{
    private const int MostRuns = 8, LongestRun = 20_000;

    // A resonance is named if it carries this share of an output's variance.
    private const double Notable = 0.2;

    public static Finding[] Of(FittedModel model, SeriesSet data, TimeUnit unit, Findings words)
    {
        var (channels, names) = (model.Preprocessing.Channels, model.Objective.ScoreNames);
        var runs = data.With(data.Take(MostRuns).Select(series => series.Piece(0, Math.Min(series.Length, LongestRun))));
        var system = ((OutputModel)model.Learned).System;
        var scores = model.Validation?.Scores as NumberEvaluation;

        // Each input in turn is held at its centre. A run that diverges says nothing.
        double[] Run(int without) =>
        [
            .. runs.SelectMany(series => SampleAnswers.Outputs(
                model,
                series.WithValues(
                    [.. series.Values.ToArray().Select((x, i) => i % channels.Count == without ? double.NaN : x)],
                    channels.Count),
                warmUp: 0)),
        ];
        double[] whole = Run(-1);
        double[][] changes = [.. channels.Select((_, c) => Run(c).Zip(whole, (a, b) => (a - b) * (a - b)).ToArray())];
        var modes = Modes.Along(new(model), [.. runs.Select(model.Preprocessing.Apply)]);
        Finding OfOutput(string name, int k)
        {
            if (scores is not null && ((OutputModel)model.Learned).Horizon is null && !(scores.SkillAt(k) > HeldOutSkill.Slight)
                && !(scores.SkillAt(k) > 0 && model.Validation!.BeatsChance))
            {
                return words.None(name, "nothing was learned that a free run on held-out data bears out");
            }

            var shares =
                Findings.Shares(
                    channels, [.. changes.Select(own => own.Where((x, i) => i % names.Count == k && double.IsFinite(x)).Sum())]);
            string source = channels is [NumericTargets.NoInput]
                ? "no input"
                : shares.Length > 1 ? Findings.Largest(shares) : Escape.Plain(channels[0]);
            if (channels is not [NumericTargets.NoInput] && channels.ToList().IndexOf(shares[0].Name) is var main
                && system.Delays[main] > 0)
            {
                source += $", {(shares.Length > 1 ? $"{Escape.Plain(shares[0].Name)} " : "")}after a dead time of " +
                    $"{unit.Time(system.Printed(new(system.Sums, main)))} {unit.Name}";
            }

            var shown = modes.Where(mode => mode.Shares[k] >= Notable).OrderByDescending(mode => mode.Shares[k]).ToList();
            if ((shown.Find(own => own.Root.Real >= 0) ?? shown.Find(own => own.IsResonance)
                ?? shown.FirstOrDefault()) is not { } mode)
            {
                return new(name, source, shares);
            }

            string how = mode.Root.Real >= 0 ? "away from a rest that is not stable"
                : mode.IsResonance ? $"through a resonance near {unit.Frequency(mode.Frequency)}"
                : $"with a lag of {unit.Time(mode.Lag)} {unit.Name}";
            return new(name, $"{source}, {how}", shares) { Frequency = mode.IsResonance ? mode.Frequency : 0 };
        }

        return [.. names.Select(OfOutput)];
    }
}
