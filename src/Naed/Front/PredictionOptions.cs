using Naed.Basics;

namespace Naed;

/// <summary>The settings of <see cref="TrainedModel.WritePredictions"/>.</summary>
public sealed class PredictionOptions
{
    /// <summary>Whatever is set here replaces what the model remembers.</summary>
    public ReadOptions Reading { get; init => field = Given.NotNull(value); } = new();

    /// <summary>Merges the labels of a <see cref="Segmenter"/>, or the alarms of a <see cref="Detector"/>, into spans.</summary>
    public bool Spans { get; init; }

    /// <summary>For a <see cref="Detector"/>: puts each score at the middle of what it describes.</summary>
    public bool Centred { get; init; }

    /// <summary>For a <see cref="Simulator"/>: in place of its own warm-up.</summary>
    public int? WarmUp { get; init; }

    /// <summary>
    /// For a <see cref="Simulator"/>: uses the measured outputs so far, and adds deviations, states and a score.
    /// </summary>
    public bool Filter { get; init; }

    /// <summary>The same with the later outputs too.</summary>
    public bool Smooth { get; init; }

    /// <summary>The same with the outputs until so many samples before each.</summary>
    public int? Horizon { get; init; }

    /// <summary>Hears of what is odd in the data, and of solutions that blew up.</summary>
    public Action<string>? Warn { get; init; }

    internal bool UsesOutputs => Filter || Smooth || Horizon is not null;
}
