namespace Naed;

/// <summary>The coefficients of one small system, in model time. The arrays are row-major.</summary>
/// <param name="Number">Its name, from 1; pruning does not renumber.</param>
/// <param name="Rate">The rate that sets its own time unit, in which it trains.</param>
/// <param name="Beta">[states, terms].</param>
/// <param name="B">[states, inputs].</param>
/// <param name="A">[classes, features]: the weights of its final state, then of its averages.</param>
internal sealed record Block(int Number, float Rate, float[] Beta, float[] B, float[] A)
{
    public IEnumerable<float> Coefficients => Beta.Concat(B).Concat(A);

    public int Parameters => Coefficients.Count(value => value != 0);
}
