namespace Naed.Data;

/// <summary>Recognises the recordings that a model was trained on, however they are cut into windows.</summary>
/// <param name="Hashes">
/// The smallest hashes of the recordings, rising: a bottom-k sketch, which is a random sample of them.
/// </param>
internal sealed record Fingerprint(uint[] Hashes)
{
    public const int Size = 128;

    public static Fingerprint Of(SeriesSet data) => new([.. HashesOf(data).Distinct().Order().Take(Size)]);

    /// <summary>The share of these series that is from those recordings; null if the sample has none that could tell.</summary>
    public double? ShareOf(SeriesSet data)
    {
        var sampled = HashesOf(data).Where(hash => Hashes.Length < Size || hash <= Hashes[^1]).ToList();
        return sampled.Count == 0 ? null : sampled.Average(hash => Array.BinarySearch(Hashes, hash) >= 0 ? 1.0 : 0);
    }

    private static IEnumerable<uint> HashesOf(SeriesSet data) =>
        data.CountBy(series => series.Recording).SelectMany(own => Enumerable.Repeat(Hash(own.Key), own.Value));

    private static uint Hash(Series recording)
    {
        var outputs = recording.Facts.Target as SampleNumbers;
        ulong sum = Sum(recording.Values, recording.Channels) +
            (outputs is null ? 0 : Sum(outputs.Values.Span, outputs.Outputs.Length));
        return (uint)(sum >> 32);
    }

    // A sum, so that the order of the channels does not matter.
    private static ulong Sum(ReadOnlySpan<double> values, int channels)
    {
        ulong sum = 0, sample = 0;
        for (int first = 0; first < values.Length; first += channels)
        {
            sample += 0x9E3779B97F4A7C15;
            foreach (double value in values.Slice(first, channels))
                sum += double.IsNaN(value) ? 0 : Basics.Rng.Mix(BitConverter.DoubleToUInt64Bits(value + 0.0) + sample);
        }

        return sum;
    }
}
