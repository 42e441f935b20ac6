using System.Numerics;
using MathNet.Numerics.IntegralTransforms;
using Naed.Data;

namespace Naed.Analysis;

/// <summary>How a model's lead for some series over others divides among channels, frequencies and times.</summary>
/// <remarks>
/// With G the mean gradient of the lead along the line from the other series to the own one, and d their difference, the lead
/// is G . d (integrated gradients). That sum splits by sample and, by Parseval's theorem, by frequency.
/// </remarks>
internal sealed class Evidence
{
    public const int BandsInOctave = 6, Moments = 40;

    // In model time: half a cycle in a typical series.
    private const double Lowest = 0.5 / PreprocessingFit.Duration;

    private readonly Preprocessing preprocessing;

    public Evidence(Preprocessing preprocessing)
    {
        this.preprocessing = preprocessing;
        int bands = BandOf(Math.Max(Lowest, 0.5 / preprocessing.Step), int.MaxValue) + 1;
        double[][] Table(int columns) => [.. preprocessing.Channels.Select(_ => new double[columns])];
        (ByBand, OwnPower, OtherPower, ByMoment) = (Table(bands), Table(bands), Table(bands), Table(Moments));
        (ByLevel, LevelAbove) = (new double[preprocessing.Channels.Count + 1], new double[preprocessing.Channels.Count + 1]);
    }

    /// <summary>[channel][band]: the part of the lead.</summary>
    public double[][] ByBand { get; }

    /// <summary>The part that is due to each channel's mean; and last to the amplitude, if the model takes that apart.</summary>
    public double[] ByLevel { get; }

    /// <summary>[channel][part of the series]: the whole lead again.</summary>
    public double[][] ByMoment { get; }

    /// <summary>[channel][band], of the own series.</summary>
    public double[][] OwnPower { get; }

    public double[][] OtherPower { get; }

    /// <summary>How far the own series lie above the others, for each of <see cref="ByLevel"/>.</summary>
    public double[] LevelAbove { get; }

    /// <summary>Of one pair on the even grid.</summary>
    public static Evidence Of(Preprocessing preprocessing, float[] own, float[] other, float[] gradient)
    {
        var evidence = new Evidence(preprocessing);
        for (int i = 0; i < preprocessing.InputScalings.Count; i++)
            evidence.AddInput(i, own, other, gradient);
        return evidence;
    }

    /// <summary>In cycles for each unit of the data's time.</summary>
    public double FrequencyOf(double band) => Lowest * Math.Pow(2, band / BandsInOctave) * preprocessing.TimeScale;

    public double OfChannel(int channel) => ByLevel[channel] + ByBand[channel].Sum();

    /// <summary>What speaks for one side of a pair speaks as much for the other, which has the opposite of it.</summary>
    public void Add(Evidence pair, bool mirrored)
    {
        static void Sum(double[][] totals, double[][] parts, double sign = 1)
        {
            foreach (var (total, part) in totals.Zip(parts))
                System.Numerics.Tensors.TensorPrimitives.MultiplyAdd(part, sign, total, total);
        }

        Sum([.. ByBand, .. ByMoment, ByLevel], [.. pair.ByBand, .. pair.ByMoment, pair.ByLevel]);
        Sum(
            [.. OwnPower, .. OtherPower],
            mirrored ? [.. pair.OtherPower, .. pair.OwnPower] : [.. pair.OwnPower, .. pair.OtherPower]);
        Sum([LevelAbove], [pair.LevelAbove], mirrored ? -1 : 1);
    }

    private static int BandOf(double frequency, int bands) =>
        Math.Clamp((int)Math.Round(BandsInOctave * Math.Log2(frequency / Lowest)), 0, bands - 1);

    private void AddInput(int input, float[] own, float[] other, float[] gradient)
    {
        int inputs = preprocessing.InputScalings.Count, length = own.Length / inputs, channels = ByBand.Length;
        int varying = channels * (preprocessing.Derivatives + 1), c = input < varying ? input % channels : input - varying;
        double[] Column(float[] values) => [.. Enumerable.Range(0, length).Select(t => (double)values[(t * inputs) + input])];
        double[] x = Column(own), y = Column(other), g = Column(gradient);
        double above = x.Average() - y.Average(), ofMean = above * g.Sum();
        for (int t = 0; t < length && c < channels; t++)
            ByMoment[c][(int)((long)t * Moments / length)] += input < varying ? g[t] * (x[t] - y[t]) : ofMean / length;

        // The mean of a derivative is a drift, which is the slowest of movements.
        if (input >= channels && input < varying)
            ByBand[c][0] += ofMean;
        else
            (ByLevel[c], LevelAbove[c]) = (ByLevel[c] + ofMean, LevelAbove[c] + above);
        if (input >= varying)
            return;

        int size = (int)BitOperations.RoundUpToPowerOf2((uint)(2 * length));
        Complex[] Spectrum(double[] values, double mean)
        {
            var padded = new Complex[size];
            for (int t = 0; t < length; t++)
                padded[t] = values[t] - mean;
            Fourier.Forward(padded);
            return padded;
        }

        Complex[] ofOwn = Spectrum(x, x.Average()), ofOther = Spectrum(y, y.Average()), ofGradient = Spectrum(g, 0);
        for (int j = 1; j <= size / 2; j++)
        {
            double part = (j < size / 2 ? 2 : 1) * (Complex.Conjugate(ofGradient[j]) * (ofOwn[j] - ofOther[j])).Real;
            double has = input < channels ? Math.Pow(ofOwn[j].Magnitude, 2) : 0;
            double others = input < channels ? Math.Pow(ofOther[j].Magnitude, 2) : 0;

            // A low frequency's bin is wider than a band, and is shared among those that it covers.
            int Band(double bin) => BandOf(bin / (size * preprocessing.GridStep), ByBand[c].Length);
            int first = Band(j - 0.4), count = Band(j + 0.4) - first + 1;
            for (int band = first; band < first + count; band++)
            {
                ByBand[c][band] += part / count;
                OwnPower[c][band] += has / count;
                OtherPower[c][band] += others / count;
            }
        }
    }
}
