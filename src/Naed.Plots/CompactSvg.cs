using System.Text.RegularExpressions;

namespace Naed.Plots;

/// <summary>
/// Tidies Skia's SVG: it scales with its box, keeps cells sharp, has a fallback font, and drops surplus digits.
/// </summary>
internal static partial class CompactSvg
{
    public static string From(string svg, int width, int height)
    {
        // Only the insides of tags change. Skia escapes the angle brackets of any text.
        string tidy = Tag().Replace(svg, tag =>
        {
            string text = GlyphPositions().Replace(tag.Value, " $1=\"$2\"");
            return FontFamily().Replace(SurplusDigits().Replace(text, ""), "font-family=\"DejaVu Sans, Verdana, sans-serif\"");
        });
        return tidy.Replace("<svg ", $"<svg viewBox=\"0 0 {width} {height}\" ", StringComparison.Ordinal)
            .Replace(
                "<image ",
                "<image image-rendering=\"optimizeSpeed\" style=\"image-rendering:pixelated\" ",
                StringComparison.Ordinal)
            .Replace("\t", "", StringComparison.Ordinal);
    }

    [GeneratedRegex("<(path|text|rect|ellipse) [^>]*>")]
    private static partial Regex Tag();

    [GeneratedRegex(" (x|y)=\"([-0-9.e]+),[^\"]*\"")]
    private static partial Regex GlyphPositions();

    [GeneratedRegex(@"(?<=[1-9][0-9]*\.[0-9])[0-9]+(?![0-9e])")]
    private static partial Regex SurplusDigits();

    [GeneratedRegex("font-family=\"[^\"]*\"")]
    private static partial Regex FontFamily();
}
