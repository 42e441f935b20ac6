using System.Globalization;
using Naed.Dynamics;
using Naed.Modules;

namespace Naed;

/// <summary>Which model to train: a spec such as <c>bank</c>, <c>fourier:2,1</c> or <c>lstm:1,5</c>, or a dictionary.</summary>
public sealed class ModelSpec
{
    /// <summary>Every form that a spec may have, in words.</summary>
    public static string Forms { get; } =
        "bank, bank:BLOCKS, wide, wide:BLOCKS, ensemble, poly:M,DEGREE, fourier:M,K, curves:STATES,CURVES, rnn:LAYERS,UNITS, " +
        "lstm:LAYERS,UNITS, cfn:LAYERS,UNITS, ncde:HIDDEN,WIDTH,DEPTH, minirocket or auto";

    private const int MaxBlocks = 4096;
    private const int MaxLayers = 32;
    private const int MaxUnits = 1024;

    private ModelSpec(ModelKind kind, int[] sizes, TermDictionary? dictionary = null) =>
        (Kind, Sizes, Dictionary) = (kind, sizes, dictionary);

    /// <summary>The default: a bank of small systems, with time scales from the training data.</summary>
    public static ModelSpec Bank { get; } = new(ModelKind.Bank, []);

    internal ModelKind Kind { get; }

    /// <summary>The numbers after the colon.</summary>
    internal IReadOnlyList<int> Sizes { get; }

    internal TermDictionary? Dictionary { get; }

    internal bool IsNaed =>
        Kind is not (ModelKind.Rnn or ModelKind.Lstm or ModelKind.Cfn or ModelKind.Ncde or ModelKind.MiniRocket);

    /// <summary>Parses a spec.</summary>
    public static implicit operator ModelSpec(string text) => Parse(text);

    /// <summary>The paper's model over any dictionary.</summary>
    public static ModelSpec FromDictionary(TermDictionary dictionary) =>
        new(ModelKind.Custom, [], Basics.Given.NotNull(dictionary));

    /// <summary>Parses a spec, and refuses one beyond the size limits.</summary>
    public static ModelSpec Parse(string text)
    {
        string[] parts = Basics.Given.NotNull(text).Trim().ToLowerInvariant().Split(':', 2);
        int[] sizes =
            parts.Length == 1
                ? []
                :
                [
                    .. parts[1]
                        .Split(',')
                        .Select(size => int.TryParse(size, CultureInfo.InvariantCulture, out int value) ? value : 0),
                ];
        switch (parts[0], sizes)
        {
            case ("bank" or "wide", [] or [> 0]):
                Limit(sizes.FirstOrDefault(), MaxBlocks, "blocks");
                break;
            case ("poly", [> 0, > 0]):
                Terms.CheckPolynomial(sizes[0], sizes[1]);
                break;
            case ("fourier", [> 0, > 0]):
                Terms.CheckFourier(sizes[0], sizes[1]);
                break;
            case ("curves", [> 0, > 0]):
                Limit(sizes[0], 12, "states beside curves");
                Limit(sizes[1], 8, "curves");
                break;
            case ("rnn" or "lstm" or "cfn", [> 0, > 0]):
                Limit(sizes[0], MaxLayers, "layers");
                Limit(sizes[1], MaxUnits, "units in a layer");
                break;
            case ("ncde", [> 0, > 0, > 0]):
                Limit(sizes[2], MaxLayers, "layers");
                Limit(Math.Max(sizes[0], sizes[1]), MaxUnits, "units in a layer");
                break;
            case ("minirocket" or "ensemble" or "auto", []):
                break;
            default:
                throw new InputException(
                    $"'{text}' is not a model. Use {Forms}, with whole numbers from 1, such as fourier:2,1.");
        }

        return new(Enum.Parse<ModelKind>(parts[0], ignoreCase: true), sizes);
    }

    /// <summary>The spec as the command line writes it; <c>custom</c> for a dictionary.</summary>
    public override string ToString() =>
        Kind.ToString().ToLowerInvariant() + (Sizes.Count > 0 ? ":" + string.Join(',', Sizes) : "");

    private static void Limit(int size, int most, string what)
    {
        if (size > most)
            throw new InputException($"A model may have {most} {what} at most, not {size}. Ask for fewer.");
    }
}
