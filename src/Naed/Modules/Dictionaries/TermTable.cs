using Naed.Dynamics;
using static TorchSharp.torch;

namespace Naed.Modules;

/// <summary>Evaluates a list of terms in a few tensor operations: each distinct factor once, then gathered products.</summary>
internal sealed class TermTable
{
    private readonly List<Func<Tensor, Tensor>> families = [];
    private readonly Tensor[] slots;

    /// <summary>Prepares constants of the type and on the device of <paramref name="like"/>.</summary>
    public TermTable(IReadOnlyList<Term> terms, Tensor like)
    {
        // cos(0 pi h) = 1 fills the slots of terms with fewer factors.
        var one = new Factor(0, FactorKind.Cos, 0);
        var columns = new Dictionary<Factor, int>();
        foreach (var family in terms.SelectMany(t => t.Factors).Prepend(one).Distinct().GroupBy(Family))
        {
            families.Add(Evaluator([.. family], like));
            foreach (var factor in family)
                columns.Add(factor, columns.Count);
        }

        int width = terms.Select(t => t.Factors.Count).Append(1).Max();
        slots =
        [
            .. Enumerable
                .Range(0, width)
                .Select(s => Indices(terms.Select(t => columns[s < t.Factors.Count ? t.Factors[s] : one]), like)),
        ];
    }

    public static Tensor Indices(IEnumerable<int> indices, Tensor like) =>
        tensor(indices.Select(i => (long)i).ToArray(), device: like.device).DetachFromDisposeScope();

    public static Tensor Numbers(IEnumerable<double> numbers, Tensor like, params long[] shape)
    {
        using var scope = NewDisposeScope();
        double[] values = [.. numbers];
        return tensor(values)
            .reshape(shape.Length > 0 ? shape : [values.Length])
            .to(like.dtype, like.device)
            .DetachFromDisposeScope();
    }

    /// <summary>[..., states] to [..., terms].</summary>
    public Tensor Evaluate(Tensor states)
    {
        using var scope = NewDisposeScope();
        var factors = families.Count == 1 ? families[0](states) : cat([.. families.Select(family => family(states))], -1);
        return slots.Select(slot => factors.index_select(-1, slot)).Aggregate((a, b) => a * b).MoveToOuterDisposeScope();
    }

    private static FactorKind Family(Factor factor) => factor.Kind == FactorKind.Sin ? FactorKind.Cos : factor.Kind;

    private static Func<Tensor, Tensor> Evaluator(Factor[] family, Tensor like)
    {
        var coordinates = Indices(family.Select(f => f.Coordinate), like);
        Tensor Each(Func<Factor, double> number) => Numbers(family.Select(number), like);
        switch (Family(family[0]))
        {
            case FactorKind.Power:
                Tensor powers = Each(f => f.Parameter), factorials = Each(f => Factor.Factorial((int)f.Parameter));
                return family.All(f => f.Parameter == 1)
                    ? h => h.index_select(-1, coordinates)
                    : h => h.index_select(-1, coordinates).pow(powers) / factorials;
            case FactorKind.Softsign or FactorKind.SoftsignSlope:
                var levels = Each(f => f.Parameter);
                return h =>
                {
                    var z = h.index_select(-1, coordinates) - levels;
                    return family[0].Kind == FactorKind.Softsign
                        ? z / z.abs().Plus(1)
                        : z.abs().Plus(1).pow(Scalars.Constant(-2));
                };
            default:
                // sin(z) = cos(z - pi/2)
                Tensor rates = Each(f => Math.PI * f.Parameter), phases = Each(f => f.Kind == FactorKind.Sin ? -Math.PI / 2 : 0);
                return h => phases.PlusProduct(h.index_select(-1, coordinates), rates).cos();
        }
    }
}
