using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Naed.Analysis;

/// <summary>How the series of a class stand to the others in some measure.</summary>
internal enum Relation
{
    Above,
    Below,

    /// <summary>The others lie on both sides of them.</summary>
    Between,

    /// <summary>They lie on both sides of the others.</summary>
    Further,
}

/// <summary>What holds of a cue on the raw data.</summary>
/// <param name="Cue">The channel, and its level or band.</param>
/// <param name="Relation">Of the class to the others.</param>
/// <param name="Centre">For a relation with two sides, the middle.</param>
/// <param name="Spread">The distance from it at which the outer series typically lie.</param>
internal sealed record Statement(Cue Cue, Relation Relation, double Centre = 0, double Spread = 0)
{
    public int Direction => Relation == Relation.Above ? 1 : Relation == Relation.Below ? -1 : 0;
}

/// <summary>Tests what a model seems to go by on the raw series of one side and of the other.</summary>
/// <param name="Measures">Shared by all classes.</param>
/// <param name="Own">The series that a statement is about.</param>
/// <param name="Others">Those that they are set against.</param>
/// <param name="UnitOf">Series of one unit count as one observation.</param>
/// <param name="Candidates">How many cues the model could have come up with by chance.</param>
internal sealed record CueCheck(RawMeasures Measures, Series[] Own, Series[] Others, Func<Series, object> UnitOf, int Candidates)
{
    // The chance of any false statement about a class. Each candidate gets its share of it (Bonferroni).
    private const double Risk = 0.01;

    /// <summary>The share of pairs of series that a statement must order rightly: the area under the ROC curve.</summary>
    public const double Clear = 0.7;

    // More for a lone series.
    private const double ClearForOne = 0.9;

    // A relation with two sides needs this share of the outer series on each.
    private const double EachSide = 0.1;

    /// <summary>The relation that holds best; null if none does.</summary>
    public Statement? Test(Cue cue) => Test(cue, series => series);

    /// <summary>Whether it holds in this part of each series, from 0 to 1, and not in the far half of the rest as well.</summary>
    public bool HoldsOnlyWithin(Statement statement, double from, double to)
    {
        bool Holds(double start, double end) => statement.Relation == Test(statement.Cue, series =>
        {
            int first = Math.Min((int)(start * series.Length), series.Length - 1);
            return series.Piece(first, Math.Clamp((int)Math.Ceiling(end * series.Length) - first, 1, series.Length - first));
        })?.Relation;
        return Holds(from, to) && !(from > 1 - to ? Holds(0, from / 2) : Holds((1 + to) / 2, 1));
    }

    private static double Auc(double[] high, double[] low)
    {
        double[] ranks = ArrayStatistics.RanksInplace([.. high, .. low]);
        return (ranks.Take(high.Length).Average() - ((high.Length + 1) / 2.0)) / low.Length;
    }

    // Outer series that are like the inner ones lie on both sides of their middle too, but seldom beyond their range.
    private static bool Surround(double[] outer, double[] inner)
    {
        var (low, high) = (inner.Quantile(0.02), inner.Quantile(0.98));
        double byChance = 1.0 / (inner.Length + 1);
        return Math.Min(outer.Count(x => x < low), outer.Count(x => x > high)) >= (EachSide + byChance) * outer.Length;
    }

    private Statement? Test(Cue cue, Func<Series, Series> part)
    {
        if (Others.Length < 2)
            return null;
        double[] own = [.. Own.Select(one => Measures.Of(part(one), cue))],
            others = [.. Others.Select(one => Measures.Of(part(one), cue))];
        double ownMiddle = own.Median(), otherMiddle = others.Median();

        // A logarithm can rise while the power itself falls, if a few series have most of it.
        bool isLevel = cue.Frequency == 0 && cue.Channel < Own[0].Channels;
        double excess = isLevel ? own.Average() - others.Average() : own.Average(Math.Exp) - others.Average(Math.Exp);

        // Each relation says that the own series are higher in some score.
        (Statement Statement, Func<double, double> Score, bool IsPossible)[] relations =
        [
            (new(cue, Relation.Above), x => x, excess > 0),
            (new(cue, Relation.Below), x => -x, excess < 0),
            (new(cue, Relation.Between, ownMiddle, others.Select(x => Math.Abs(x - ownMiddle)).Median()),
                x => -Math.Abs(x - ownMiddle), own.Length > 1 && Surround(others, own)),
            (new(cue, Relation.Further, otherMiddle, own.Select(x => Math.Abs(x - otherMiddle)).Median()),
                x => Math.Abs(x - otherMiddle), Surround(own, others)),
        ];
        return (from relation in relations
                where relation.IsPossible
                let high = own.Select(relation.Score).ToArray()
                let low = others.Select(relation.Score).ToArray()
                let auc = Auc(high, low)
                where high.Average() - low.Average() >= Measures.Least(cue)
                where own.Length == 1 ? auc >= ClearForOne : auc >= Clear && IsSignificant(high, low)
                orderby auc descending
                select relation.Statement).FirstOrDefault();
    }

    // Welch's test on the means of the units.
    private bool IsSignificant(double[] high, double[] low)
    {
        (double Mean, double Variance, int Count) OfUnits(Series[] side, double[] scores)
        {
            double[] means =
                [.. side.Zip(scores).GroupBy(own => UnitOf(own.First), own => own.Second).Select(own => own.Average())];
            return (means.Average(), means.Variance() / means.Length, means.Length);
        }

        var (a, b) = (OfUnits(Own, high), OfUnits(Others, low));
        double variance = a.Variance + b.Variance;
        if (!(variance > 0))
            return variance == 0;
        double freedom =
            1 / ((Math.Pow(a.Variance / variance, 2) / (a.Count - 1)) + (Math.Pow(b.Variance / variance, 2) / (b.Count - 1)));
        return StudentT.CDF(0, 1, freedom, (b.Mean - a.Mean) / Math.Sqrt(variance)) < Risk / Candidates;
    }
}
