namespace Naed.Plots;

/// <summary>The figures of a trained model.</summary>
public static class Figures
{
    /// <summary>One block's vector field, fixed points and class regions.</summary>
    /// <param name="classifier">A NAED model.</param>
    /// <param name="data">Adds the trajectory of a typical series of each class.</param>
    /// <param name="block">The block's number; the most important one if null.</param>
    public static Figure PhasePortrait(this Classifier classifier, SeriesSet? data = null, int? block = null) =>
        Plots.PhasePortrait.Of(new BlockView(classifier, data is null ? null : new Examples(classifier, data), block));

    /// <summary>The class probabilities that the series would get if it ended at each time.</summary>
    public static Figure ProbabilitiesOverTime(this Classifier classifier, Series series) =>
        SeriesFigures.Probabilities(classifier, series);

    /// <summary>The adjoint's sensitivity, drawn over the signal: which part of the series decided.</summary>
    public static Figure Sensitivity(this Classifier classifier, Series series) => SeriesFigures.Sensitivity(classifier, series);

    /// <summary>The training loss against the step.</summary>
    public static Figure TrainingCurve(this Classifier classifier) => CurveFigures.Training(classifier.Training);

    /// <summary>The coefficient of each term in each equation.</summary>
    public static Figure CoefficientMap(this Classifier classifier) => MatrixFigures.Coefficients(classifier.Equations);

    /// <summary>The accuracy on labelled data as more and more noise is added.</summary>
    public static Figure AccuracyUnderNoise(this Classifier classifier, SeriesSet data) => CurveFigures.Noise(classifier, data);

    /// <summary>The series by their true and predicted class.</summary>
    public static Figure ConfusionMatrix(this Evaluation evaluation) => MatrixFigures.Confusion(evaluation);
}
