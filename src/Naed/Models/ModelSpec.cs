using System.Globalization;

namespace Naed;

/// <summary>Which model to train: <c>bank</c>, <c>bank:BLOCKS</c>, <c>poly:M,DEGREE</c>, <c>fourier:M,K</c>, or a dictionary.</summary>
public sealed class ModelSpec
{
    private const int MaxBlocks = 4096;

    private ModelSpec(ModelKind kind, int[] sizes, TermDictionary? dictionary = null) => (Kind, Sizes, Dictionary) = (kind, sizes, dictionary);

    /// <summary>The default: a bank of small systems, sized from the training data.</summary>
    public static ModelSpec Bank { get; } = new(ModelKind.Bank, []);

    internal ModelKind Kind { get; }

    /// <summary>The numbers after the colon.</summary>
    internal IReadOnlyList<int> Sizes { get; }

    internal TermDictionary? Dictionary { get; }

    /// <summary>Parses a spec.</summary>
    public static implicit operator ModelSpec(string text) => Parse(text);

    /// <summary>The paper's model over any dictionary.</summary>
    public static ModelSpec FromDictionary(TermDictionary dictionary) => new(ModelKind.Custom, [], dictionary);

    /// <summary>Parses a spec, and refuses one beyond the size limits.</summary>
    public static ModelSpec Parse(string text)
    {
        string[] parts = text.Trim().ToLowerInvariant().Split(':', 2);
        int[] sizes = parts.Length == 1
            ? []
            : [.. parts[1].Split(',').Select(size => int.TryParse(size, CultureInfo.InvariantCulture, out int value) ? value : 0)];
        switch (parts[0], sizes)
        {
            case ("bank", [] or [> 0 and <= MaxBlocks]):
                return new(ModelKind.Bank, sizes);
            case ("bank", [> MaxBlocks]):
                throw new InputException($"A bank may have {MaxBlocks} blocks at most, not {sizes[0]}. Ask for fewer.");
            case ("poly", [> 0, > 0]):
                Terms.CheckPolynomial(sizes[0], sizes[1]);
                return new(ModelKind.Poly, sizes);
            case ("fourier", [> 0, > 0]):
                Terms.CheckFourier(sizes[0], sizes[1]);
                return new(ModelKind.Fourier, sizes);
            default:
                throw new InputException(
                    $"'{text}' is not a model. Use bank, bank:BLOCKS, poly:M,DEGREE or fourier:M,K with whole numbers from 1, such as fourier:2,1.");
        }
    }

    /// <summary>The spec as the command line writes it; <c>custom</c> for a dictionary.</summary>
    public override string ToString() => Kind.ToString().ToLowerInvariant() + (Sizes.Count > 0 ? ":" + string.Join(',', Sizes) : "");
}

internal enum ModelKind
{
    Bank,
    Poly,
    Fourier,
    Custom,
}
