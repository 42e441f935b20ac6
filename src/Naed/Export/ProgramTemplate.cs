using System.Globalization;
using System.Text.RegularExpressions;

namespace Naed.Export;

/// <summary>A program's text from the templates, with a model's numbers put in.</summary>
internal abstract partial class ProgramTemplate
{
    protected string Write(string template) => string.Join('\n', Lines(template).Select(Finished)) + "\n";

    /// <summary>Always with a point or an exponent, so that C does not take it for an integer.</summary>
    public static string Number<T>(T value)
        where T : System.Numerics.IFloatingPoint<T> =>
        value.ToString("R", CultureInfo.InvariantCulture) is var text && text.AsSpan().ContainsAny('.', 'E') ? text : text + ".0";

    /// <summary>The lines that define the model.</summary>
    protected abstract IEnumerable<string> Model();

    /// <summary>The lines that a mark in capitals stands for.</summary>
    protected virtual IEnumerable<string> Part(string mark) => Model();

    /// <summary>Whether the lines after <c>#if</c> and this name are kept.</summary>
    protected virtual bool Has(string feature) => false;

    protected virtual string Finished(string line) => line;

    // A line such as /* @csv.c@ */ stands for another template, and one with @MODEL@ for generated lines.
    private IEnumerable<string> Lines(string template)
    {
        using var reader = new StreamReader(typeof(ProgramTemplate).Assembly.GetManifestResourceStream(template)!);
        return Chosen(reader.ReadToEnd().ReplaceLineEndings("\n").TrimEnd().Split('\n'))
            .SelectMany(line => Inclusion().Match(line).Groups[1].Value switch
            {
                "" => [line],
                var mark when !mark.Contains('.') => Part(mark),
                var other => Lines(other),
            });
    }

    // An #if of one word is settled here, so that the reader meets only this model's code. Others are left to the compiler.
    private IEnumerable<string> Chosen(string[] lines)
    {
        var open = new Stack<bool?>();
        foreach (string line in lines)
        {
            string[] words = line.Split(' ');
            if (words[0] is "#if" or "#ifdef" or "#ifndef")
                open.Push(words is ["#if", _] ? Has(words[1].TrimStart('!')) != words[1].StartsWith('!') : null);
            bool settled = words[0] is "#if" or "#else" or "#endif" && open.Peek() is not null;
            if (!settled && !open.Contains(false))
                yield return line;
            if (words[0] == "#else")
                open.Push(!open.Pop());
            if (words[0] == "#endif")
                open.Pop();
        }
    }

    [GeneratedRegex(@" @([\w.-]+)@")]
    private static partial Regex Inclusion();
}
