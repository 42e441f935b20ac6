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
        data is null || !classifier.HasEquations ? null : new(classifier.Fitted, data, classifier.Threads);
    private readonly ReportScores scores = new(classifier, data);

    private IReadOnlyList<Prediction> Answers => field ??= classifier.Predict(data!);

    public ReportView Write()
    {
        Explanation? explanation = null;
        IEnumerable<string> Main()
        {
            explanation = explainer?.Whole();
            bool isSmall = classifier.HasEquations && classifier.Equations.Parts.Count == 1;
            return
            [
                .. scores.Opening(),
                .. explanation is null ? Blocks() : Learned(explanation),
                isSmall ? $"<h2>The equation</h2>\n{EquationHtml.Write(classifier.Equations, 1)}" : "",
                .. examples is null ? [] : Classes(explanation),
                .. scores.Detailed is Evaluation evaluation ? Errors(evaluation) : [],
                .. scores.Given is null ? [] : WorstMistakes(),
                "<h2>Details</h2>\n",
            ];
        }

        Func<string>[] sections =
        [
            () => string.Concat(Main()),
            () => Folded(
                "Phase portraits and equations", classifier.HasEquations ? ReportDetails.Dynamics(classifier, examples) : []),
            () => Folded(
                "Sensitivity, and the answer through time",
                examples is null ? [] : ReportDetails.Decisions(classifier, examples)),
            () => Folded("Stability", ReportDetails.Trust(classifier, examples, scores.Given is null ? null : scores.Source)),
            () => Folded("Training", ReportDetails.Training(classifier)),
        ];

        // A user's terms are not safe beside other threads.
        string[] written = new string[sections.Length];
        int threads = classifier.Fitted.Learned.Equations?.Form.Custom is null ? classifier.Threads : 1;
        Workers.For(sections.Length, threads, i => written[i] = sections[i]());
        return new(classifier.Spec, explanation, written);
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
                "<h2>Its first blocks</h2>\n",
                .. equations
                    .Parts.Take(ClassesOpen)
                    .Select(part => Paragraph($"Block {part.Number} is {equations.DescribeFilter(part.Number) ?? "no filter"}.")),
                Paragraph("With data, the report says what speaks for each class."),
            ]
            : [];

    private Figure Signal(Series series, string caption, Evidence? evidence, Finding? finding) =>
        EvidenceFigures.Signal(classifier.Fitted.Preprocessing, series, caption, evidence, finding, explainer?.Unit);

    private IEnumerable<string> Classes(Explanation? explanation)
    {
        var shapes = new ShapeFigure(classifier, examples!);
        string Of((int Class, Series Series) typical, bool open)
        {
            string label = classifier.Labels[typical.Class];
            var finding = explanation?.Findings.FirstOrDefault(own => own.Label == label);
            var evidence = finding?.Evidence is null ? null : explainer!.EvidenceIn(typical.Series, typical.Class);
            var stored = open && evidence is not null ? shapes.Of(typical.Class, typical.Series) : null;
            return Card(
                label,
                finding is null ? "" : $"{finding.Text}.",
                [
                    Signal(typical.Series, "A typical series.", evidence, finding),
                    .. evidence is null ? [] : new[] { EvidenceFigures.Map(finding!, classifier.ChannelNames, explainer!.Unit) },
                    .. stored is null ? [] : new[] { stored },
                ]);
        }

        var rest = examples!.Typical.Take(MostClasses).Skip(ClassesOpen).ToList();
        return
        [
            "<h2>Each class</h2>\n",
            .. examples.Typical.Take(ClassesOpen).Select(own => Of(own, open: true)),
            Folded($"{rest.Count} more", rest.Select(own => Of(own, open: false))),
        ];
    }

    private IEnumerable<string> Errors(Evaluation evaluation)
    {
        yield return scores.DetailHeading;
        string figures = Html(evaluation.ConfusionMatrix()) +
            (evaluation == scores.Given ? Html(CurveFigures.Reliability(data!, Answers)) : "");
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
        yield return Folded("Each class's recall and precision", evaluation.Table.ToHtml());
    }

    private IEnumerable<string> WorstMistakes()
    {
        var answers = Answers;

        var wrong = Enumerable
            .Range(0, data!.Count)
            .Where(i => answers[i].Label is not null && !LabelText.Same(answers[i].Label, data[i].Label));
        foreach (var (place, i) in wrong.OrderByDescending(i => answers[i].Probabilities.Max()).Take(Mistakes).Index())
        {
            var series = classifier.Fitted.Aligned(data.Subset([i]))[0];
            var why = explainer?.One(series, LabelText.Indexer(classifier.Labels)(series.Label!)).Findings[0];
            string start = series.Facts.Stretch is null ? "" : $", from time {Digits.Significant(series.Times[0], 8)}";
            string verdict =
                $"It is '{series.Label}', but the model said '{answers[i].Label}' with " +
                $"{Digits.Fixed(answers[i].Probabilities.Max(), 2)}";
            yield return (place == 0 ? $"<h2>The worst mistakes, on {scores.Source}</h2>\n" : "")
                + Card(
                    $"Series {series.Name ?? $"{i}"}{start}",
                    why is null ? $"{verdict}." : $"{verdict}: {why.Text}.",
                    Signal(series, "The series.", why?.Evidence, why));
        }
    }
}
