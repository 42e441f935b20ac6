namespace Naed.Basics;

/// <summary>SplitMix64. Its sequence is fixed, which the runtime does not promise of <see cref="Random"/>.</summary>
internal sealed class Rng(long seed)
{
    private ulong state = (ulong)seed;

    /// <summary>An independent generator, for work that may run on another thread.</summary>
    public Rng Fork() => new((long)Next());

    /// <summary>In [0, 1).</summary>
    public double Uniform() => (Next() >> 11) * (1.0 / (1UL << 53));

    public double Uniform(double low, double high) => low + ((high - low) * Uniform());

    /// <summary>In [0, count).</summary>
    public int Below(int count) => (int)(Uniform() * count);

    // Box-Muller
    public double Normal() => Math.Sqrt(-2 * Math.Log(1 - Uniform())) * double.CosPi(2 * Uniform());

    public int[] Permutation(int count)
    {
        int[] order = [.. Enumerable.Range(0, count)];
        for (int i = count - 1; i > 0; i--)
        {
            int j = Below(i + 1);
            (order[i], order[j]) = (order[j], order[i]);
        }

        return order;
    }

    private ulong Next() => Mix(state += 0x9E3779B97F4A7C15);

    /// <summary>The generator's finaliser, which is a good hash too.</summary>
    public static ulong Mix(ulong z)
    {
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
