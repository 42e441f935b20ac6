using Naed.Basics;

namespace Naed;

/// <summary>One of the systems that a <see cref="Simulator"/> was chosen from.</summary>
/// <param name="Model">Its kind, such as <c>poly:2,1 with sin(h1)</c>.</param>
/// <param name="Size">The coefficients that were estimated.</param>
/// <param name="Error">
/// Its RMSE on outputs that were held out while it was fitted again, over their deviation. Its terms were chosen with them in.
/// </param>
/// <param name="Chosen">Whether it is the model.</param>
public sealed record SimulationCandidate(string Model, int Size, double Error, bool Chosen)
{
    /// <summary>Its kind.</summary>
    public string Model { get; init => field = Given.NotNull(value); } = Given.NotNull(Model);
}
