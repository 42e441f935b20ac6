namespace Naed;

/// <summary>The solution left the range of floating-point numbers for every start, so there is no model.</summary>
public sealed class BlowUpException : Exception
{
    internal BlowUpException()
        : base("The solution blew up for every start. Use a Fourier dictionary or a lower degree, more sub-steps, " +
            "or a lower learning rate.")
    {
    }
}
