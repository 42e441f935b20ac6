using Naed.Basics;
using Naed.Data;

namespace Naed.Training;

/// <summary>One fold for choosing a system. Only outputs are held out, so a free run goes through whole recordings.</summary>
/// <param name="All">The recordings.</param>
/// <param name="Train">The same, with gaps in place of the held-out outputs.</param>
/// <param name="Held">The stretches of those.</param>
internal sealed record HiddenOutputs(Identifier All, Identifier Train, Identifier Held)
{
    private const int FoldCount = 4, EnoughForOneFold = 4000;

    public static List<HiddenOutputs> Of(SeriesSet data, Identifier all, Func<SeriesSet, Identifier> identifier, Rng rng)
    {
        Series Hidden(Series series, SeriesSet held)
        {
            var (whole, outputs) = (series.Facts.Stretch ?? new(series, 0), (SampleNumbers)series.Facts.Target!);
            double[] values = outputs.Values.ToArray();
            foreach (var piece in held)
            {
                var (recording, offset) = piece.Facts.Stretch ?? new(piece, 0);
                if (recording == whole.Recording
                    && offset >= whole.Offset
                    && offset + piece.Length <= whole.Offset + series.Length)
                {
                    values
                        .AsSpan((offset - whole.Offset) * outputs.Names.Length, piece.Length * outputs.Names.Length)
                        .Fill(double.NaN);
                }
            }

            return series.With(series.Facts with { Target = outputs with { Values = values } });
        }

        return
        [
            .. (Folds.OrNull(data, FoldCount, rng, turns: 2)?.Sides() ?? [])
                .Take(data.Sum(series => (long)series.Length) < EnoughForOneFold ? FoldCount : 1)
                .Select(fold => new HiddenOutputs(
                    all, identifier(data.With(data.Select(one => Hidden(one, fold.Held)))), identifier(fold.Held))),
        ];
    }

    /// <summary>On the held-out outputs; infinite if the run diverges anywhere.</summary>
    public double FreeRunError(SystemFit fit) => All.FreeRunError(fit, Train);
}
