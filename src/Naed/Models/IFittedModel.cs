namespace Naed;

/// <summary>A row-major array of a model's numbers.</summary>
internal sealed record NamedArray(string Name, long[] Shape, float[] Values);

/// <summary>A trained model, as a classifier needs it.</summary>
internal interface IFittedModel
{
    /// <summary>The number of coefficients that are not zero.</summary>
    int Parameters { get; }

    /// <summary>Everything that was learned.</summary>
    IReadOnlyList<NamedArray> Arrays { get; }

    /// <summary>The score of each class for each signal; not finite where the solution blew up.</summary>
    double[][] Scores(IReadOnlyList<Signal> signals, int threads);
}
