using Naed.Basics;
using Naed.Data;
using static Naed.Basics.Given;

namespace Naed.Plots;

/// <summary>The figures of a trained model.</summary>
public static class Figures
{
    /// <summary>One block's vector field, fixed points and class regions.</summary>
    /// <param name="classifier">A NAED model.</param>
    /// <param name="data">Adds the trajectory of a typical series of each class.</param>
    /// <param name="block">The block's number; the first of <see cref="Equations.Blocks"/> if null.</param>
    public static Figure PhasePortrait(this Classifier classifier, SeriesSet? data = null, int? block = null) =>
        Plots.PhasePortrait.Of(new BlockView(NotNull(classifier), data is null ? null : new Examples(classifier, data), block));

    /// <summary>The class probabilities that the series would get if it ended at each time.</summary>
    public static Figure ProbabilitiesOverTime(this Classifier classifier, Series series) =>
        SeriesFigures.Probabilities(NotNull(classifier), NotNull(series));

    /// <summary>The adjoint's sensitivity, drawn over the signal: which part of the series decided.</summary>
    public static Figure Sensitivity(this Classifier classifier, Series series) =>
        SeriesFigures.Sensitivity(NotNull(classifier), NotNull(series));

    /// <summary>The stored shapes that speak for a class, in the data's units, each where a series comes nearest to it.</summary>
    /// <param name="classifier">A model with wide blocks, such as the default.</param>
    /// <param name="data">Series of the class and of others, which tell the shapes that set it apart.</param>
    /// <param name="label">The class.</param>
    /// <param name="series">To draw them on; a typical one of the class if null.</param>
    /// <exception cref="InputException">No stored shape speaks for the class in this data.</exception>
    public static Figure Shapes(this Classifier classifier, SeriesSet data, string label, Series? series = null)
    {
        var examples = new Examples(NotNull(classifier), NotNull(data));
        int k = LabelText.Indexer(classifier.Labels)(NotNull(label));
        k = k >= 0 ? k : Wording.Find(classifier.Labels, label, "class");
        var shown = series is null
            ? examples.Typical.FirstOrDefault(own => own.Class == k).Series
            : classifier.Fitted.Aligned(series);
        return (shown is null ? null : new ShapeFigure(classifier, examples).Of(k, shown)) ?? throw new InputException(
            $"No stored shape speaks for {Wording.Quote(label)}. Use the default model or wide, and data with this class and " +
            "others.");
    }

    /// <summary>The training loss against the step.</summary>
    public static Figure TrainingCurve(this Classifier classifier) => CurveFigures.Training(NotNull(classifier).Training);

    /// <summary>The coefficient of each term in each equation.</summary>
    public static Figure CoefficientMap(this Classifier classifier) => MatrixFigures.Coefficients(NotNull(classifier).Equations);

    /// <summary>The accuracy on labelled data as more and more noise is added.</summary>
    public static Figure AccuracyUnderNoise(this Classifier classifier, SeriesSet data) =>
        CurveFigures.Noise(NotNull(classifier), data);

    /// <summary>The series by their true and predicted class.</summary>
    public static Figure ConfusionMatrix(this Evaluation evaluation) => MatrixFigures.Confusion(NotNull(evaluation));

    /// <summary>Each series' predicted number against its measured one.</summary>
    public static Figure MeasuredAgainstPredicted(this Regressor model, SeriesSet data) =>
        TaskFigures.Scatter(NotNull(model), NotNull(data), errors: false);

    /// <summary>Each series' error against its predicted number.</summary>
    public static Figure Residuals(this Regressor model, SeriesSet data) =>
        TaskFigures.Scatter(NotNull(model), NotNull(data), errors: true);

    /// <summary>One output of a free run against time, over what was measured. Of a long run it shows the end.</summary>
    public static Figure MeasuredAgainstPredicted(this Simulator model, Series series, int output = 0) =>
        TaskFigures.OfRun(NotNull(model), NotNull(series), output)[0];

    /// <summary>The error of one output of a free run against time.</summary>
    public static Figure Residuals(this Simulator model, Series series, int output = 0) =>
        TaskFigures.OfRun(NotNull(model), NotNull(series), output) is [_, var errors]
            ? errors
            : throw new InputException("The series has no measured output, so there are no residuals. Read it with its target.");

    /// <summary>The given and the predicted labels of a recording against time.</summary>
    public static Figure Timeline(this Segmenter model, Series series) => TimelineFigure.Of(NotNull(model), series);

    /// <summary>The channels of a recording against time, with the score, the threshold and the alarms.</summary>
    public static Figure ScoresOverTime(this Detector model, Series series, bool centred = false) =>
        AlarmFigures.Timeline(NotNull(model), model.Fitted.Aligned(series), model.Alarms(series, centred), centred);

    /// <summary>The stretch that shows an alarm's first cause best, beside the nearest normal one.</summary>
    /// <exception cref="InputException">The alarm is of another detector or recording.</exception>
    public static Figure BesideNormal(this Detector model, Series series, Alarm alarm)
    {
        ArgumentNullException.ThrowIfNull(alarm);
        return AlarmFigures.BesideNormal(NotNull(model), model.Fitted.Aligned(series), alarm)
            ?? throw new InputException("The alarm is not one of this detector in this series. Take it from Detector.Alarms.");
    }

    /// <summary>Each learned curve of a simulation, over the range that its argument had in training.</summary>
    public static IReadOnlyList<Figure> Curves(this Simulator model) =>
        [.. NotNull(model).Equations.Simulation!.System.Curves.Select((_, k) => ControlFigures.Curve(model.Equations, k))];
}
