using static TorchSharp.torch;

namespace Naed.Modules;

/// <summary>The terms of two dictionaries, of which at least one is a user's own.</summary>
internal sealed class SumDictionary : TermDictionary
{
    private readonly TermDictionary left;
    private readonly TermDictionary right;
    private readonly long[] newColumns;

    public SumDictionary(TermDictionary left, TermDictionary right)
        : base(left.States, left.TermNames.Union(right.TermNames))
    {
        this.left = left;
        this.right = right;
        newColumns =
        [
            .. right.TermNames.Index().Where(term => !left.TermNames.Contains(term.Item)).Select(term => (long)term.Index),
        ];
        RegisterComponents();
    }

    public override Tensor forward(Tensor input)
    {
        using var scope = NewDisposeScope();
        var added = right.call(input).index_select(-1, tensor(newColumns, device: input.device));
        return cat([left.call(input), added], -1).MoveToOuterDisposeScope();
    }
}
