using System.Diagnostics.CodeAnalysis;
using Naed.Basics;

namespace Naed.Data;

/// <summary>The cause of a refusal that options might settle. The message gets them once they have been tried.</summary>
[SuppressMessage("Design", "CA1064", Justification = "It is only ever the inner exception of an InputException.")]
internal sealed class OpenQuestion(InputPlace place, IReadOnlyList<Rival> rivals, string remedy, Exception? inner)
    : Exception(remedy, inner)
{
    public InputPlace Place => place;

    public IReadOnlyList<Rival> Rivals => rivals;

    /// <param name="place">Where the question arises.</param>
    /// <param name="cause">A sentence.</param>
    /// <param name="rivals">The readings that are open.</param>
    /// <param name="remedy">What to do if none of them is sensible.</param>
    public static InputException Ask(InputPlace place, string cause, IEnumerable<Rival> rivals, string remedy) =>
        place.Error($"{cause} {remedy}", new OpenQuestion(place, [.. rivals], remedy, null));

    /// <summary>The outermost question behind an error comes first.</summary>
    public static IEnumerable<OpenQuestion> Behind(Exception error)
    {
        for (var cause = error.InnerException; cause is not null; cause = cause.InnerException)
        {
            if (cause is OpenQuestion question)
                yield return question;
        }
    }

    /// <summary>The message with these readings in place of the remedy.</summary>
    public string Offering(string message, IReadOnlyList<Rival> live) =>
        live.Count == 0 ? message : message.Replace($" {Message}", Rival.Offer(live), StringComparison.Ordinal);
}
