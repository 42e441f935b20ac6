namespace Naed;

/// <summary>
/// What <see cref="TrainedModel.Export"/> writes. Each holds the preprocessing and the labels; see docs/export.md.
/// </summary>
public enum ExportFormat
{
    /// <summary>Every coefficient with its equation and term, at full precision.</summary>
    Csv,

    /// <summary>The equations, for a document that uses amsmath.</summary>
    Latex,

    /// <summary>One Python file that needs only the standard library.</summary>
    Python,

    /// <summary>One C99 file whose core allocates nothing.</summary>
    C,

    /// <summary>The arrays of any model, baselines too.</summary>
    Safetensors,

    /// <summary>A script with a simulation's matrices at its working point, for Octave's control package.</summary>
    Octave,

    /// <summary>A classifier or regressor with its preprocessing, for ONNX Runtime and ML.NET.</summary>
    Onnx,

    /// <summary>A library with an example sketch, as a zip file. <see cref="TrainedModel.ExportForArduino"/> names it.</summary>
    Arduino,
}
