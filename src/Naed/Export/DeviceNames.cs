using Naed.Basics;
using Naed.Data;
using Naed.Training;

namespace Naed.Export;

/// <summary>What C for a device needs beside the equations.</summary>
/// <param name="Prefix">Of every symbol.</param>
/// <param name="HeaderPath">Beside the source.</param>
/// <param name="Window">In samples, if the model was trained on windows.</param>
internal sealed record DeviceNames(string Prefix, string HeaderPath, (int Length, int Stride)? Window)
{
    public string HeaderFile => Path.GetFileName(HeaderPath);

    public static DeviceNames For(FittedModel model, string name, string path)
    {
        if (name is not [var first, ..] || !char.IsAsciiLetter(first) || !name.All(c => char.IsAsciiLetterOrDigit(c) || c == '_'))
            throw new InputException($"{Wording.Quote(name)} cannot start a name in C. Use a letter, then letters, digits or _.");
        string header = Path.ChangeExtension(path, ".h");
        if (path == "-" || header.Equals(path, StringComparison.OrdinalIgnoreCase))
            throw new InputException("C for a device is a source file and a header beside it. Name the source, such as model.c.");
        if (Path.GetFileName(header).Any(c => char.IsControl(c) || c is '"' or '\\' or '?'))
            throw new InputException($"{path}: C cannot include a header of such a name. Choose a plainer one.");
        return new(name.TrimEnd('_'), header, model.Task.IsEachSample() ? null : WindowOf(model));
    }

    // A time becomes as many samples as it holds at the usual interval.
    public static (int Length, int Stride)? WindowOf(FittedModel model)
    {
        double seconds = model.Preprocessing.Step / model.Preprocessing.TimeScale * (model.Reading.SecondsPerUnit ?? 1);
        int Samples(WindowLength length) =>
            length.Seconds > 0 ? (int)Math.Max(1, Math.Ceiling((length.Seconds / seconds) - 0.49)) : length.Samples;
        return WindowLength.OrNull(model.Reading.Window) is { } window
            ? (Samples(window), Samples(WindowLength.OrNull(model.Reading.Stride) ?? window))
            : null;
    }
}
