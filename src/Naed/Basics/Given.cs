using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace Naed.Basics;

/// <summary>Checks of a caller's arguments that fit into an expression.</summary>
internal static class Given
{
    public static T NotNull<T>([NotNull] T? value, [CallerArgumentExpression(nameof(value))] string? name = null)
        where T : class => value ?? throw new ArgumentNullException(name);

    /// <summary>A copy that nobody can change.</summary>
    public static IReadOnlyList<T> Copy<T>(
        [NotNull] IEnumerable<T>? items, [CallerArgumentExpression(nameof(items))] string? name = null) =>
        [.. NotNull(items, name).Select(item => item ?? throw new ArgumentNullException(name, "One of its items is null."))];
}
