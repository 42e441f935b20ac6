using Naed.Data;
using Naed.Dynamics;
using Naed.Modules;
using static Naed.Storage.ModelFile;

namespace Naed.Storage;

/// <summary>Between a bank and its part of the model file.</summary>
internal static class BankStorage
{
    public static EquationsDocument ToDocument(Bank bank, Preprocessing preprocessing) => new()
    {
        States = bank.Form.States,
        CustomTerms = bank.Form.Custom is not null,
        Terms = [.. bank.Form.TermNames],
        Inputs = [.. preprocessing.InputNames()],
        Averages = [.. bank.Form.Outputs.Averages.Select(term => term.Name)],
        Blocks =
        [
            .. bank.Blocks.Select(block => new BlockDocument
            {
                Number = block.Number,
                Rate = block.Rate,
                Beta = [.. block.Beta.Chunk(bank.Form.TermNames.Count)],
                Forcing = [.. block.B.Chunk(bank.Inputs)],
                Readout = [.. block.A.Chunk(bank.Form.Outputs.Count)],
            }),
        ],
        WideBlocks = bank.Wide?.Filters.Select(FilterStorage.ToDocument).ToArray(),
        Bias = bank.Bias,
        Fades = bank.Form.Outputs.Fades?.ToArray(),
        Direct = bank.Direct?.Chunk(bank.Inputs).ToArray(),
    };

    public static Bank FromDocument(
        EquationsDocument document,
        Preprocessing preprocessing,
        int classes,
        TermDictionary? dictionary)
    {
        int m = document.States;
        Require(m >= 1 && document.Terms.Length >= 1, "there are no states or no terms");
        Require(
            (long)m * Math.Max(document.Terms.Length, document.Averages.Length) <= Terms.MaxCoefficients,
            "there are too many terms");
        Require(
            document.Inputs.SequenceEqual(preprocessing.InputNames()),
            "the inputs are not those that the preprocessing gives");
        var wide = document.WideBlocks ?? [];
        int[] numbers = [.. document.Blocks.Select(block => block?.Number ?? 0), .. wide.Select(block => block?.Number ?? 0)];
        Require(numbers.Length > 0 && numbers.Min() > 0, "a block is missing");
        Require(numbers.Distinct().Count() == numbers.Length, "two blocks have one number");
        Require(wide.Length == 0 || !document.CustomTerms, "wide blocks stand beside terms of its author's own");

        var averages = Parse(document.Averages, m);
        var form = document.CustomTerms
            ? BankModules.FormOf(Matching(dictionary, document), averages)
            : new BlockForm(m, Parse(document.Terms, m), averages, document.Fades);
        Require(
            document.Fades is null || (document.Fades.Length <= 16 && document.Fades.All(time => time is > 0 and < 1e30f)),
            "a fade is out of range");
        var blocks = document.Blocks.Select(block => new Block(
            block.Number,
            Flat([[block.Rate]], 1, 1, $"the rate of block {block.Number}")[0],
            Flat(block.Beta, m, document.Terms.Length, $"beta of block {block.Number}"),
            Flat(block.Forcing, m, document.Inputs.Length, $"the forcing of block {block.Number}"),
            Flat(block.Readout, classes, form.Outputs.Count, $"the read-out of block {block.Number}")));
        return new Bank(form, [.. blocks], Flat([document.Bias], 1, classes, "the bias"))
        {
            Wide = wide.Length > 0 ? FilterStorage.FromDocuments(wide, preprocessing, classes) : null,
            Direct = document.Direct is { } direct
                ? Flat(direct, classes, document.Inputs.Length, "the direct part of the read-out")
                : null,
        };
    }

    private static Term[] Parse(string[] names, int states)
    {
        Require(names.Distinct().Count() == names.Length, "a term stands twice");
        return
        [
            .. names.Select(name =>
                Term.Parse(name ?? "", states) ?? throw new InvalidDataException($"'{name}' is not a term of {states} states")),
        ];
    }

    private static TermDictionary Matching(TermDictionary? dictionary, EquationsDocument document) =>
        dictionary is not null && dictionary.States == document.States && dictionary.TermNames.SequenceEqual(document.Terms)
            ? dictionary
            : throw new InputException(
                $"The model has terms of its author's own ({string.Join(", ", document.Terms)}). " +
                "Load it from C#, and pass a dictionary with those terms to Classifier.Load.");

    public static float[] Flat(float[][] matrix, int rows, int columns, string name)
    {
        Require(matrix.Length == rows && matrix.All(row => row?.Length == columns), $"{name} is not {rows} by {columns}");
        Require(matrix.All(row => row.All(float.IsFinite)), $"{name} is not finite");
        return [.. matrix.SelectMany(row => row)];
    }
}
