namespace Naed;

/// <summary>Asks for a small model. Give either limit or both; the size limit always holds.</summary>
public sealed record PruningOptions
{
    /// <summary>The most coefficients that may be left.</summary>
    public int? MaxParameters { get; init; }

    /// <summary>
    /// Keep the smallest size whose validation accuracy is at most this far below the unpruned model's, such as 0.01.
    /// </summary>
    public double? MaxAccuracyLoss { get; init; }
}

/// <summary>One size that pruning tried.</summary>
/// <param name="Parameters">The limit on the number of coefficients.</param>
/// <param name="Blocks">The blocks that were left, as the mean over the folds.</param>
/// <param name="ValidationAccuracy">The accuracy on training series that the models had not seen.</param>
/// <param name="Chosen">Whether the model was pruned to this size.</param>
public sealed record PruningStep(int Parameters, double Blocks, double ValidationAccuracy, bool Chosen);
