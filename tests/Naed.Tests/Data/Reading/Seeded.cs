using CsCheck;

namespace Naed.Tests;

internal static class Seeded
{
    /// <summary>Checks the same cases on every run. CsCheck's own seed fixes only the first of them.</summary>
    public static void Check<T>(this Gen<T> cases, int count, Action<T> check)
    {
        var random = new PCG(1, 2024);
        for (int i = 0; i < count; i++)
            check(cases.Generate(random, null, out _));
    }
}
