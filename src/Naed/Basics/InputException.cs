namespace Naed;

/// <summary>Data, a model file or a setting that Naed cannot use. The message gives the cause and the remedy.</summary>
public sealed class InputException : Exception
{
    /// <summary>With a message that gives the cause and the remedy.</summary>
    public InputException(string message, Exception? inner = null)
        : base(Basics.Given.NotNull(message), inner)
    {
    }
}
