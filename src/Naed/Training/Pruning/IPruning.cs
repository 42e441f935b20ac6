using Naed.Basics;
using Naed.Dynamics;

namespace Naed.Training;

/// <summary>How one kind of model is made smaller.</summary>
internal interface IPruning
{
    /// <summary>Whether a size is reached through all the larger ones.</summary>
    bool IsGradual { get; }

    /// <summary>The whole model's size, and a size that can always be reached.</summary>
    (int Full, int Smallest) Extent(TrainingSet data, Rng rng);

    /// <summary>
    /// The optimiser steps of one fit and its descent through so many sizes, unless they are announced as they come.
    /// </summary>
    long Work(TrainingSet data, int sizes);

    Trained<Bank> TrainWhole(TrainingSet data, Rng rng);

    /// <summary>The model at each size, from the largest.</summary>
    IEnumerable<Trained<Bank>> Descend(Trained<Bank> whole, TrainingSet data, IReadOnlyList<int> sizes, Rng rng);
}
