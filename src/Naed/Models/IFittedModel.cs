namespace Naed;

/// <summary>A trained model, as a classifier needs it.</summary>
internal interface IFittedModel
{
    /// <summary>The number of coefficients that are not zero.</summary>
    int Parameters { get; }

    /// <summary>The score of each class for each signal; not finite where the solution blew up.</summary>
    double[][] Scores(IReadOnlyList<Signal> signals, int threads);
}
