using Naed.Basics;

namespace Naed;

/// <summary>The settings of <see cref="TrainedModel.WritePredictions"/>.</summary>
public sealed class PredictionOptions
{
    /// <summary>Whatever is set here replaces what the model remembers.</summary>
    public ReadOptions Reading { get; init => field = Given.NotNull(value); } = new();

    /// <summary>For a <see cref="Segmenter"/>: merges the labels of samples into spans, without flicker.</summary>
    public bool Spans { get; init; }

    /// <summary>For a <see cref="Simulator"/>: in place of its own warm-up.</summary>
    public int? WarmUp { get; init; }

    /// <summary>Hears of what is odd in the data, and of solutions that blew up.</summary>
    public Action<string>? Warn { get; init; }
}
