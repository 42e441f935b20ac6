namespace Naed.Training;

/// <summary>Keeps two-state blocks stable, so that no signal, however long, makes them blow up.</summary>
/// <param name="Slowest">Every eigenvalue has a real part below minus this, in its block's time unit.</param>
/// <param name="Fastest">Every eigenvalue is smaller than this in magnitude, so that RK4 resolves it.</param>
internal sealed record Damping(float Slowest, float Fastest)
{
    /// <summary>
    /// The largest real part and the largest magnitude of the eigenvalues of a beta whose first columns are h1 and h2.
    /// </summary>
    public static (float Growth, float Radius) Spectrum(ReadOnlySpan<float> beta)
    {
        float a = beta[0], b = beta[1], c = beta[beta.Length / 2], d = beta[(beta.Length / 2) + 1];
        float mean = (a + d) / 2, discriminant = ((a - d) * (a - d) / 4) + (b * c), root = MathF.Sqrt(MathF.Abs(discriminant));
        return discriminant > 0 ? (mean + root, MathF.Abs(mean) + root) : (mean, float.Hypot(mean, root));
    }

    /// <summary>Moves one block's beta back into range. Entries of step size 0 are not touched.</summary>
    public void Enforce(Span<float> beta, float[] stepSizes, float rate)
    {
        int row = beta.Length / 2;

        // With all four entries free one pass is exact; otherwise each pass comes closer.
        for (int pass = 0; pass < 20; pass++)
        {
            var (growth, radius) = Spectrum(beta);
            float excess = growth + (Slowest * rate);
            bool grows = excess > 1e-4f * rate, tooFast = radius > 1.001f * Fastest;
            if (!grows && !tooFast)
                return;
            foreach (int i in (ReadOnlySpan<int>)[0, 1, row, row + 1])
            {
                bool onDiagonal = i == 0 || i == row + 1;
                if (stepSizes[i] > 0 && !grows)
                    beta[i] = beta[i] * Fastest / radius;
                else if (stepSizes[i] > 0 && onDiagonal)
                    beta[i] -= excess;
            }
        }
    }
}
