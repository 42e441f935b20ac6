using System.Collections.Concurrent;
using Naed.Dynamics;
using TorchSharp;
using static TorchSharp.torch;

namespace Naed.Modules;

/// <summary>A dictionary of built-in terms, with exact derivatives.</summary>
internal sealed class ProductDictionary(int states, IReadOnlyList<Term> terms) : TermDictionary(states, terms.Select(t => t.Name))
{
    // Built from doubles for each type and device: a buffer made in float32 would lose digits on the way to float64.
    private readonly ConcurrentDictionary<(ScalarType, DeviceType, int), Tables> tables = new();

    internal override IReadOnlyList<Term> BuiltInTerms => terms;

    public override Tensor forward(Tensor input) => TablesFor(input).Values.Evaluate(input);

    public override Tensor Pullback(Tensor states, Tensor weights)
    {
        ArgumentNullException.ThrowIfNull(states);
        ArgumentNullException.ThrowIfNull(weights);
        using var scope = NewDisposeScope();
        var table = TablesFor(states);
        return (table.Derivatives.Evaluate(states) * weights.index_select(-1, table.Owners))
            .matmul(table.Scales)
            .MoveToOuterDisposeScope();
    }

    private Tables TablesFor(Tensor like) => tables.GetOrAdd((like.dtype, like.device_type, like.device_index), _ =>
        {
            var partials = terms
                .SelectMany((term, j) => term.Derivatives().Select(d => (Owner: j, d.Coordinate, d.Scale, d.Term)))
                .ToArray();
            double[] scales =
            [
                .. partials.SelectMany(p => Enumerable.Range(0, States).Select(i => i == p.Coordinate ? p.Scale : 0)),
            ];
            return new Tables(
                new TermTable(terms, like),
                new TermTable([.. partials.Select(p => p.Term)], like),
                TermTable.Indices(partials.Select(p => p.Owner), like),
                TermTable.Numbers(scales, like, partials.Length, States));
        });

    /// <summary>Partial derivative p belongs to term Owners[p], and adds Scales[p, i] * Derivatives[p] to coordinate i.</summary>
    private sealed record Tables(TermTable Values, TermTable Derivatives, Tensor Owners, Tensor Scales);
}
