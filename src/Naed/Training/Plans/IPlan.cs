namespace Naed;

/// <summary>A kind of model's defaults: how its data is prepared, where it starts and how it trains.</summary>
internal interface IPlan
{
    PreprocessingFit Preprocessing { get; }

    Recipe Recipe(TrainingSet data);

    Network Start(TrainingSet data, Rng rng);
}
