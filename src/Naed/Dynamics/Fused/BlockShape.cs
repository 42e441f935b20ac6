namespace Naed.Fused;

/// <summary>What one block's compiled code depends on.</summary>
/// <param name="States">m.</param>
/// <param name="Channels">n.</param>
/// <param name="Terms">The d terms of the vector field.</param>
/// <param name="Integrated">The q terms whose integrals over time are wanted.</param>
internal sealed record BlockShape(int States, int Channels, IReadOnlyList<Term> Terms, IReadOnlyList<Term> Integrated)
{
    /// <summary>beta [m, d], then B [m, n].</summary>
    public int Coefficients { get; } = States * (Terms.Count + Channels);

    /// <summary>The final state, then the integrals.</summary>
    public int Outputs { get; } = States + Integrated.Count;

    public int Beta(int state, int term) => (state * Terms.Count) + term;

    public int B(int state, int channel) => (States * Terms.Count) + (state * Channels) + channel;

    public bool Equals(BlockShape? other) =>
        other is not null && (States, Channels) == (other.States, other.Channels)
        && Terms.SequenceEqual(other.Terms) && Integrated.SequenceEqual(other.Integrated);

    public override int GetHashCode() => HashCode.Combine(States, Channels, Terms.Count, Integrated.Count);
}
