using Naed.Dynamics;
using Naed.Modules;
using static TorchSharp.torch;

namespace Naed;

/// <summary>The named functions Xi(h) that an equation is built from. Maps [..., States] to [..., terms].</summary>
/// <remarks>
/// To use terms of your own, call <see cref="Custom"/>, or derive from this class and implement <c>forward</c>.
/// </remarks>
public abstract class TermDictionary : nn.Module<Tensor, Tensor>
{
    /// <summary>Declares the number of state coordinates and one distinct name for each term.</summary>
    protected TermDictionary(int states, IEnumerable<string> termNames)
        : base(nameof(TermDictionary))
    {
        States = states;
        TermNames = [.. Basics.Given.NotNull(termNames)];
        if (states < 1 || TermNames.Count == 0)
            throw new InputException($"A dictionary needs at least one state and one term, not {states} and {TermNames.Count}.");
        if (TermNames.Any(string.IsNullOrWhiteSpace) || TermNames.Distinct().Count() < TermNames.Count)
            throw new InputException($"Term names must be distinct and not blank, but they are: {string.Join(", ", TermNames)}.");
    }

    /// <summary>The number of state coordinates, m.</summary>
    public int States { get; }

    /// <summary>The name of each term, in the order of the output.</summary>
    public IReadOnlyList<string> TermNames { get; }

    /// <summary>The terms, if all are built in; the fused kernel needs them.</summary>
    internal virtual IReadOnlyList<Term>? BuiltInTerms => null;

    /// <summary>Every h^a / a! of total degree at most <paramref name="degree"/>.</summary>
    public static TermDictionary Polynomial(int states, int degree) =>
        new ProductDictionary(states, Terms.Polynomial(states, degree));

    /// <summary>Every product of one factor for each coordinate from 1, cos(2 pi j h / period), sin(2 pi j h / period).</summary>
    public static TermDictionary Fourier(int states, int harmonics, double period = Terms.DefaultPeriod) =>
        new ProductDictionary(states, Terms.Fourier(states, harmonics, period));

    /// <summary>Terms of your own. Autograd supplies their derivatives.</summary>
    /// <param name="states">The number of state coordinates.</param>
    /// <param name="termNames">One name for each term; write the coordinates as h1, h2, ...</param>
    /// <param name="evaluate">Maps [..., states] to [..., terms], each point by itself.</param>
    public static TermDictionary Custom(int states, IEnumerable<string> termNames, Func<Tensor, Tensor> evaluate) =>
        new FunctionDictionary(states, termNames, Basics.Given.NotNull(evaluate));

    /// <summary>The terms of both. A term whose name the left side has already is left out.</summary>
    public static TermDictionary operator +(TermDictionary left, TermDictionary right)
    {
        if (Basics.Given.NotNull(left).States != Basics.Given.NotNull(right).States)
        {
            throw new InputException(
                $"Dictionaries over {left.States} and {right.States} states cannot be added. Give both the same size.");
        }

        return left.BuiltInTerms is { } first && right.BuiltInTerms is { } second
            ? new ProductDictionary(left.States, [.. first.Union(second)])
            : new SumDictionary(left, right);
    }

    /// <summary>
    /// The product DXi(h)^T weights: [..., States] and [..., terms] to [..., States]. Autograd's unless overridden.
    /// </summary>
    public virtual Tensor Pullback(Tensor states, Tensor weights)
    {
        ArgumentNullException.ThrowIfNull(states);
        ArgumentNullException.ThrowIfNull(weights);
        using var scope = NewDisposeScope();
        using var recording = enable_grad();
        var point = states.detach().requires_grad_();
        var values = call(point);
        var gradient = values.requires_grad ? autograd.grad([values], [point], [weights], allow_unused: true)[0] : null;
        return (gradient is null || gradient.IsInvalid ? zeros_like(states) : gradient).MoveToOuterDisposeScope();
    }

    private sealed class FunctionDictionary(int states, IEnumerable<string> termNames, Func<Tensor, Tensor> evaluate)
        : TermDictionary(states, termNames)
    {
        public override Tensor forward(Tensor input) => evaluate(input);
    }
}
