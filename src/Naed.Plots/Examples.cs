using Naed.Basics;
using Naed.Data;
using Naed.Dynamics;

namespace Naed.Plots;

/// <summary>
/// A fixed sample of a data set, and a typical series of each class. An unlabelled series counts as its predicted class.
/// </summary>
internal sealed class Examples
{
    private const int Most = 256;

    private readonly Classifier classifier;

    public Examples(Classifier classifier, SeriesSet data)
    {
        this.classifier = classifier;
        Sample = DataMatch.Aligned(
            data.Subset(new Rng(0).Permutation(data.Count).Take(Most)),
            classifier.Fitted.Preprocessing.Channels);
        var predictions = classifier.Predict(Sample);
        var indices = classifier.Labels.Index().ToDictionary(label => LabelText.Key(label.Item), label => label.Index);
        var known = (
            from i in Enumerable.Range(0, Sample.Count)
            let label = Sample[i].Label ?? predictions[i].Label
            where label is not null && predictions[i].Label is not null && indices.ContainsKey(LabelText.Key(label))
            let k = indices[LabelText.Key(label)]
            select (Class: k, Series: Sample[i], Belief: predictions[i].Probabilities[k])).ToList();
        (Known, Classes) = ([.. known.Select(entry => entry.Series)], [.. known.Select(entry => entry.Class)]);

        // The median, so that neither the best case nor the worst is shown
        Typical =
        [
            .. known
                .GroupBy(e => e.Class)
                .OrderBy(same => same.Key)
                .Select(same => (same.Key, same.OrderBy(e => e.Belief).ElementAt(same.Count() / 2).Series)),
        ];
    }

    public SeriesSet Sample { get; }

    /// <summary>The class of each row of <see cref="Features"/>.</summary>
    public IReadOnlyList<int> Classes { get; }

    public IReadOnlyList<(int Class, Series Series)> Typical { get; }

    private IReadOnlyList<Series> Known { get; }

    public float[][] Features(Bank bank) =>
        [
            .. Known
                .Chunk(32)
                .SelectMany(part =>
                    bank.Features([.. part.Select(classifier.Fitted.Preprocessing.Apply)], Environment.ProcessorCount)),
        ];
}
