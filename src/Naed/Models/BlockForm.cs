using System.Runtime.CompilerServices;
using Naed.Fused;

namespace Naed;

/// <summary>What all blocks of a model share: their size and their terms.</summary>
internal sealed record BlockForm
{
    private readonly IReadOnlyList<Term>? terms;

    public BlockForm(int states, IReadOnlyList<Term> terms, IReadOnlyList<Term>? averages = null) =>
        (States, this.terms, Averages, TermNames) = (states, terms, averages ?? [], [.. terms.Select(t => t.Name)]);

    public BlockForm(TermDictionary dictionary, IReadOnlyList<Term>? averages = null)
    {
        (States, terms, Averages, TermNames) = (dictionary.States, dictionary.BuiltInTerms, averages ?? [], dictionary.TermNames);
        Custom = terms is null ? dictionary : null;
    }

    public int States { get; }

    public IReadOnlyList<string> TermNames { get; }

    /// <summary>The terms of the vector field, or null if some are a user's own.</summary>
    public IReadOnlyList<Term>? Terms => terms;

    /// <summary>The user's dictionary, if <see cref="Terms"/> is null.</summary>
    public TermDictionary? Custom { get; }

    /// <summary>The terms whose time averages the read-out sees.</summary>
    public IReadOnlyList<Term> Averages { get; }

    /// <summary>What the read-out sees of one block.</summary>
    public int Features => States + Averages.Count;

    public IEnumerable<string> StateNames => Enumerable.Range(1, States).Select(i => $"h{i}");

    public IEnumerable<string> FeatureNames => StateNames.Select(h => $"{h}(T)").Concat(Averages.Select(t => $"mean({t.Name})"));

    /// <summary>Divides the integrals among [series, blocks, features] by each series' duration.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void IntegralsToAverages(Span<float> outputs, ReadOnlySpan<float> durations)
    {
        int width = outputs.Length / durations.Length, features = Features;
        for (int s = 0; s < durations.Length && features > States; s++)
        {
            for (int first = s * width; first < (s + 1) * width; first += features)
            {
                foreach (ref float integral in outputs[(first + States)..(first + features)])
                    integral *= 1 / durations[s];
            }
        }
    }

    public BlockKernel? Kernel(int inputs) =>
        terms is null ? null : BlockKernel.For(new BlockShape(States, inputs, terms, Averages), VectorKind.Widest);

    public ForcedOde CreateOde(int inputs, OdeOptions options) => new(
        Custom ?? new ProductDictionary(States, terms!),
        inputs,
        options with { Averages = Averages.Count > 0 ? new ProductDictionary(States, Averages) : null },
        initialise: _ => { });
}
