namespace Naed.Data;

/// <summary>The evidence on a column: its name, and what its first rows are like.</summary>
internal sealed record Column(string Name, string[] Cells)
{
    /// <summary>Fewer rows than this show no pattern.</summary>
    public const int RowsToJudge = 8;

    public double[] Values => field ??= Array.ConvertAll(Cells, SampleRow.Value);

    public double[] Steps => field ??= [.. Values.Zip(Values.Skip(1), (earlier, later) => later - earlier)];

    public int Distinct => Cells.Distinct().Count();

    public int Changes => Cells.Zip(Cells.Skip(1)).Count(pair => pair.First != pair.Second);

    public bool IsEmpty => Cells.All(cell => cell.Length == 0);

    public bool IsText => Cells.All(SampleRow.IsText);

    public bool IsWhole => Values.All(double.IsInteger);

    public bool IsCode => Cells.All(cell => SampleRow.IsText(cell) || double.IsInteger(SampleRow.Value(cell)));

    public bool IsBoolean => Cells.All(cell => bool.TryParse(cell, out _) || cell.Length == 0);

    public bool IsDates => Cells.All(DateText.IsDate);

    public bool HasFractions => Values.Any(value => double.IsFinite(value) && !double.IsInteger(value));

    /// <summary>Codes that last for some rows, as labels and names do.</summary>
    public bool HasRuns => IsCode && Cells.Length >= 2 * (Changes + 1);

    public bool HoldsWords => Array.FindAll(Cells, cell => !NumberText.IsMissing(cell)) is [_, ..] filled
        && filled.All(cell => SampleRow.IsText(cell) && (char.IsLetter(cell[0]) || cell.Count(char.IsLetter) > 3))
        && ColumnNames.SplitNumbered(Name) is null;

    public bool CountsRows => Steps.Length >= 3 && 3 * Steps.Count(step => step == 1) >= 2 * Steps.Length;

    /// <summary>From row to row, but for standing still and starting again.</summary>
    public bool Rises => IsDates || (!Steps.Contains(double.NaN) && Steps.Count(step => step > 0) is > 0 and int rises
        && Steps.Count(step => step < 0) <= Math.Min(rises / 2, Steps.Length < RowsToJudge ? rises : Steps.Length / 3));

    /// <summary>A third of the steps may be jumps to the next recording, in a table so short that they count.</summary>
    public bool RisesEvenly => Steps.Order().ElementAtOrDefault(Steps.Length / 2) is > 0 and var typical
        && !Steps.Contains(double.NaN)
        && Steps.Count(step =>
            Math.Abs(step - typical) <= 0.3 * typical) >= (Steps.Length < RowsToJudge ? 1 : 0.65) * Steps.Length;

    /// <summary>Whether a row is far closer to the next than to the one eight rows on.</summary>
    public bool RunsOn => Cells.Length >= 2 * RowsToJudge && Distance(Values, Values[1..]) < 0.5 * Distance(Values, Values[8..]);

    /// <summary>The mean of |a - b| where both are numbers; NaN if they never are.</summary>
    public static double Distance(double[] a, double[] b) =>
        a.Zip(b, (x, y) => Math.Abs(x - y)).Where(double.IsFinite).DefaultIfEmpty(double.NaN).Average();
}
