using Naed.Analysis;
using Naed.Basics;
using Naed.Data;
using static Naed.Plots.HtmlParts;

namespace Naed.Plots;

/// <summary>A classifier for a reader with a minute: how well, what it goes by, and where it errs.</summary>
internal sealed class ClassifierReport(Classifier classifier, SeriesSet? data)
{
    private const int ClassesOpen = 6, MostClasses = 60, Mistakes = 3, MostConfusions = 8;

    private readonly Examples? examples = data is null ? null : new(classifier, data);
    private readonly Explainer? explainer =
        data is null || !classifier.HasEquations ? null : new(classifier.Fitted, data, Environment.ProcessorCount);
    private readonly Evaluation? scores =
        data is not null && Tasks.CanScore(data, TaskKind.Classification) ? classifier.Evaluate(data) : null;

    public IEnumerable<string> Parts()
    {
        var explanation = explainer?.Whole();
        bool isSmall = classifier.HasEquations && classifier.Equations.Parts.Count == 1;
        return
        [
            Paragraph($"{classifier}."),
            .. scores is null ? [] : scores.Warnings.Prepend($"On the {data!.Count} series given: {scores}.").Select(Paragraph),
            .. explanation is null ? Blocks() : Learned(explanation),
            .. isSmall ? [$"<h2>The equation</h2>\n{EquationHtml.Write(classifier.Equations, 1)}"] : Array.Empty<string>(),
            .. examples is null ? [] : Classes(explanation),
            .. scores is null ? [] : Errors(scores),
            "<h2>Details</h2>\n",
            Folded("Phase portraits and equations", classifier.HasEquations ? ReportDetails.Dynamics(classifier, examples) : []),
            Folded(
                "Sensitivity, and the answer through time",
                examples is null ? [] : ReportDetails.Decisions(classifier, examples)),
            Folded("Stability", ReportDetails.Trust(classifier, examples, scores is not null)),
            Folded("Training", ReportDetails.Training(classifier)),
        ];
    }

    private static string[] Learned(Explanation explanation)
    {
        Explanation Part(Range range, string heading) => new(heading, explanation.Findings.ToArray()[range]);
        int open = explanation.Findings.Count > 2 * ClassesOpen ? ClassesOpen : explanation.Findings.Count,
            rest = explanation.Findings.Count - open;
        return
        [
            "<h2>What it has learned</h2>\n",
            Html(Part(..open, explanation.Heading)),
            rest > 0 ? Folded($"The other {rest} classes", Html(Part(open.., ""))) : "",
        ];
    }

    private IEnumerable<string> Blocks() =>
        classifier.HasEquations && classifier.Equations is { Parts.Count: > 1 } equations
            ?
            [
                "<h2>Its main blocks</h2>\n",
                .. equations
                    .Parts.Take(ClassesOpen)
                    .Select(part => Paragraph($"Block {part.Number} is {FilterWords.Of(equations, part) ?? "no filter"}.")),
                Paragraph("With data, the report says what speaks for each class."),
            ]
            : [];

    private Figure Signal(Series series, string caption, Finding? finding, Finding? ofClass = null) =>
        EvidenceFigures.Signal(classifier.Fitted.Preprocessing, series, caption, finding, ofClass, explainer?.Unit);

    private IEnumerable<string> Classes(Explanation? explanation)
    {
        string Of((int Class, Series Series) typical)
        {
            string label = classifier.Labels[typical.Class];
            var finding = explanation?.Findings.FirstOrDefault(own => own.Label == label);
            var signal = Signal(
                typical.Series, "A typical series.", explainer?.One(typical.Series, typical.Class).Findings[0], finding);
            return finding is null
                ? Card(label, "", signal)
                : Card(
                    label,
                    $"{char.ToUpperInvariant(finding.Text[0])}{finding.Text[1..]}.",
                    signal,
                    EvidenceFigures.Map(finding, classifier.ChannelNames, explainer!.Unit));
        }

        var rest = examples!.Typical.Take(MostClasses).Skip(ClassesOpen).ToList();
        return
        [
            "<h2>Each class</h2>\n",
            .. examples.Typical.Take(ClassesOpen).Select(Of),
            Folded($"{rest.Count} more", rest.Select(Of)),
        ];
    }

    private IEnumerable<string> Errors(Evaluation evaluation)
    {
        var answers = classifier.Predict(data!);
        yield return "<h2>How well</h2>\n";
        string figures = Html(evaluation.ConfusionMatrix()) + Html(CurveFigures.Reliability(data!, answers));
        yield return evaluation.Labels.Count > 2 * ClassesOpen ? figures : $"<section>{figures}</section>\n";
        var confusions = (
            from row in evaluation.Confusion.Index()
            from cell in row.Item.Index()
            where cell.Item > 0 && cell.Index != row.Index
            orderby cell.Item descending
            select new[] { evaluation.Labels[row.Index], evaluation.Labels[cell.Index], $"{cell.Item}" })
            .Take(MostConfusions)
            .ToList();
        if (evaluation.Labels.Count > MostConfusions && confusions.Count > 0)
            yield return new TextTable(["true class", "most often taken for", "series"], confusions).ToHtml();
        yield return Folded("Each class's recall and precision", evaluation.ClassTable.ToHtml());

        var wrong = Enumerable
            .Range(0, data!.Count)
            .Where(i => answers[i].Label is not null && !LabelText.Same(answers[i].Label, data[i].Label));
        foreach (var (place, i) in wrong.OrderByDescending(i => answers[i].Probabilities.Max()).Take(Mistakes).Index())
        {
            var series = classifier.Fitted.Aligned(data.Subset([i]))[0];
            var why = explainer?.One(series, rival: LabelText.Indexer(classifier.Labels)(series.Label!)).Findings[0];
            string start = series.Facts.Stretch is null ? "" : $", from time {Digits.Significant(series.Times[0], 8)}";
            string verdict =
                $"It is '{series.Label}', but the model said '{answers[i].Label}' with " +
                $"{Digits.Fixed(answers[i].Probabilities.Max(), 2)}";
            yield return (place == 0 ? "<h2>The worst mistakes</h2>\n" : "")
                + Card(
                    $"Series {series.Name ?? $"{i}"}{start}",
                    why is null ? $"{verdict}." : $"{verdict}, for {why.Text}.",
                    Signal(series, "The series.", why));
        }
    }
}
