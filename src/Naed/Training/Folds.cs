namespace Naed;

internal static class Folds
{
    /// <summary>
    /// Stratified folds. The only series of a class always trains, and a fold that would hold nothing out is left out.
    /// </summary>
    public static IEnumerable<(SeriesSet Train, SeriesSet Validation)> Split(SeriesSet data, int count, Rng rng)
    {
        int[] dealt =
        [
            .. rng.Permutation(data.Count).GroupBy(i => data[i].Label).Where(same => same.Count() > 1).SelectMany(same => same),
        ];
        if (dealt.Length == 0)
        {
            throw new InputException(
                $"{data.Source}: every class has one series, so none can be held out for validation. Give more series.");
        }

        return Enumerable.Range(0, Math.Min(count, dealt.Length))
            .Select(fold => dealt.Where((_, position) => position % count == fold).Order().ToArray())
            .Select(held => (data.Subset(Enumerable.Range(0, data.Count).Except(held)), data.Subset(held)));
    }
}
