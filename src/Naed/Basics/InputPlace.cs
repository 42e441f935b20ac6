namespace Naed.Basics;

/// <summary>Where in the input something stands. Lines and columns count from 1; 0 leaves them unsaid.</summary>
internal readonly record struct InputPlace(string Source, int Line = 0, int Column = 0)
{
    public InputPlace At(int column) => this with { Column = column };

    public InputException Error(string causeAndRemedy, Exception? inner = null) => new($"{this}: {causeAndRemedy}", inner);

    public override string ToString() => Source + (Line > 0 ? $", line {Line}" : "") + (Column > 0 ? $", column {Column}" : "");
}
