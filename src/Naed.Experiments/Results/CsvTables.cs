using Naed.Data;

namespace Naed.Experiments;

/// <summary>The tables for programs: one figure in each cell, at full precision.</summary>
internal static class CsvTables
{
    /// <summary>The figures of other tasks come last, by their keys in the records.</summary>
    public static string Results(IReadOnlyList<Row> rows)
    {
        string[] further = [.. rows.SelectMany(row => row.Results).SelectMany(m => m.Figures?.Keys ?? []).Distinct()];
        further = [.. further.Where(key => !key.EndsWith("_accuracy", StringComparison.Ordinal) || key.Contains("balanced"))];
        return Table(
            "data,model,seeds,test_accuracy,test_deviation,validation_accuracy,train_accuracy,parameters,nonzero_beta,fit_seconds,"
                + "predict_seconds,published_test,published_train,published_parameters,chosen,note"
                + string.Concat(further.Select(key => $",{Csv.Text(key)}")),
            rows.Select(row => (object?[])
            [
                row.Data, row.Model, row.Results.Count, row.Mean(m => m.TestAccuracy), row.Spread,
                row.Mean(m => m.ValidationAccuracy), row.Mean(m => m.TrainAccuracy), row.Mean(m => m.Parameters),
                row.Mean(m => m.NonzeroBeta), row.Mean(m => m.FitSeconds), row.Mean(m => m.PredictSeconds),
                row.Published?.Test, row.Published?.Train, row.Published?.Parameters, row.Chosen, row.Note,
                .. further.Select(key => row.Mean(m => m.Figure(key))),
            ]));
    }

    public static string Ranks(Comparison comparison) => Table(
        "model,mean_rank,mean_accuracy,mean_parameters,total_fit_seconds",
        comparison.Ranking().Select(r => new object?[] { r.Model, r.Rank, r.Accuracy, r.Parameters, r.FitSeconds }));

    public static string Tests(Comparison comparison) => Table(
        "model,against,wins,ties,losses,p,p_holm",
        comparison.Pairs().Select(t => new object?[] { t.First, t.Second, t.Wins, t.Ties, t.Losses, t.P, t.Holm }));

    private static string Table(string header, IEnumerable<object?[]> rows) =>
        string.Concat(rows.Select(row => string.Join(',', row.Select(Cell))).Prepend(header).Select(line => line + "\n"));

    private static string Cell(object? value) => value switch
    {
        string text => Csv.Text(text),
        double number => Csv.Number(number),
        _ => $"{value}",
    };
}
