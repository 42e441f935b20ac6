using Naed.Data;

namespace Naed.Dynamics;

/// <summary>The learned part of a model.</summary>
internal interface ILearned
{
    /// <summary>The number of coefficients that are not zero.</summary>
    int Parameters { get; }

    /// <summary>Everything that was learned.</summary>
    IReadOnlyList<NamedArray> Arrays { get; }

    /// <summary>Its blocks; null for a baseline and for a simulation.</summary>
    Bank? Equations => null;

    bool HasEquations => Equations is not null;

    int? NonzeroBeta => Equations?.NonzeroBeta;
}

/// <summary>One that goes from prepared signals to scores, as all but a detector's do.</summary>
internal interface IScorer : ILearned
{
    /// <summary>
    /// The scores of each signal, or of each of its nodes in turn if the model is one of each sample; not finite where the
    /// solution blew up.
    /// </summary>
    double[][] Scores(IReadOnlyList<Signal> signals, int threads);
}

/// <summary>A row-major array of a model's numbers.</summary>
internal sealed record NamedArray(string Name, long[] Shape, float[] Values);
