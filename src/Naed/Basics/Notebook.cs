namespace Naed.Basics;

/// <summary>What a notebook shows as HTML, if its type also carries <see cref="TypeFormatterSourceAttribute"/>.</summary>
internal interface IDisplayable
{
    string ToHtml();
}

/// <summary>.NET Interactive finds this attribute and the members below by their names, so no package is needed.</summary>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class TypeFormatterSourceAttribute(Type formatterSourceType) : Attribute
{
    public Type FormatterSourceType => formatterSourceType;

    public string[] PreferredMimeTypes { get; } = ["text/html"];
}

internal sealed class NotebookFormatter
{
    public string MimeType { get; } = "text/html";

    public IEnumerable<object> CreateTypeFormatters() => [this];

    [System.Diagnostics.CodeAnalysis.SuppressMessage(
        "Performance",
        "CA1822",
        Justification = "The kernel looks for an instance method.")]
    public bool Format(object instance, TextWriter writer)
    {
        writer.Write((instance as IDisplayable)?.ToHtml());
        return instance is IDisplayable;
    }
}
