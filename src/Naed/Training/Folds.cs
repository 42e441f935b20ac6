namespace Naed;

internal static class Folds
{
    /// <summary>Stratified folds as indices. The only series of a class always trains, and a fold that holds nothing out is left out.</summary>
    public static IEnumerable<(int[] Train, int[] Validation)> Split(IReadOnlyList<int> classes, int count, Rng rng)
    {
        int[] dealt = [.. rng.Permutation(classes.Count).GroupBy(i => classes[i]).Where(same => same.Count() > 1).SelectMany(same => same)];
        return Enumerable.Range(0, Math.Min(count, dealt.Length))
            .Select(fold => dealt.Where((_, position) => position % count == fold).Order().ToArray())
            .Select(held => (Enumerable.Range(0, classes.Count).Except(held).ToArray(), held));
    }
}
