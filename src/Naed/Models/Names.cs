namespace Naed;

internal static class Names
{
    /// <summary>The index of a block, equation or term that the user named.</summary>
    public static int Find<T>(IReadOnlyList<T> names, T name, string what)
    {
        int index = names.ToList().IndexOf(name);
        return index >= 0
            ? index
            : throw new InputException($"The model has no {what} '{name}'. Choose from: {string.Join(", ", names.Take(40))}.");
    }
}
