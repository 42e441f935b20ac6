using System.Globalization;

namespace Naed.Experiments;

/// <summary>Every Count-th trial of a config, from the Number-th, counting from 1.</summary>
internal sealed record Shard(int Number, int Count)
{
    public static Shard Parse(string text) =>
        Array.ConvertAll(text.Split('/'), part => int.TryParse(part, CultureInfo.InvariantCulture, out int value) ? value : 0)
            is [> 0 and int number, int count]
        && number <= count
            ? new(number, count)
            : throw new InputException($"The shard '{text}' is not understood. Write I/N with I from 1 to N, such as 2/8.");

    public IReadOnlyList<Trial> Of(IEnumerable<Trial> trials) => [.. trials.Where((_, index) => index % Count == Number - 1)];
}
