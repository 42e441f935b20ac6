using Naed.Basics;
using Naed.Data;

namespace Naed.Dynamics;

/// <summary>Scores at each node, from stable linear blocks of two states and any wide ones, whose outputs fade.</summary>
internal sealed record FadingModel(Bank Bank) : IScorer
{
    /// <summary>The terms of each block.</summary>
    public static IReadOnlyList<Term> Field { get; } = [Term.Linear(0), Term.Linear(1), new Term()];

    public int Parameters => Bank.Parameters;

    public IReadOnlyList<NamedArray> Arrays => Bank.Arrays;

    Bank ILearned.Equations => Bank;

    public double[][] Scores(IReadOnlyList<Signal> signals, int threads)
    {
        double[][] scores = new double[signals.Count][];
        int count = Bank.ScoreCount, inputs = Bank.Inputs;
        Workers.For(signals.Count, threads, s =>
        {
            var (signal, state) = (signals[s], new FadingState(Bank));
            scores[s] = new double[signal.Length * count];
            for (int t = 0; t < signal.Length; t++)
            {
                state.Step(signal.Steps[t], signal.Values.AsSpan(t * inputs, inputs));
                state.Score(signal.Values.AsSpan(t * inputs, inputs), scores[s].AsSpan(t * count, count));
            }
        });
        return scores;
    }
}
