namespace Naed.Tests;

public class ArchiveReadingTests
{
    [Fact]
    public void Every_file_loads_without_doubt_and_all_formats_of_a_set_agree()
    {
        var files = Directory.GetDirectories(Archive.Folder).SelectMany(Directory.GetFiles)
            .Where(file => Path.GetExtension(file) is ".ts" or ".tsv" or ".txt" or ".arff")
            .Where(file => Path.GetFileNameWithoutExtension(file).Split('_') is [_, .., "TRAIN" or "TEST"])
            .Where(file =>
                !File.ReadLines(file).Any(line => line.StartsWith("@targetLabel true", StringComparison.OrdinalIgnoreCase)))
            .ToArray();
        Assert.NotEmpty(files);
        foreach (var formats in files.GroupBy(Path.GetFileNameWithoutExtension))
        {
            var sets = formats.Select(file => SeriesSet.Read(file)).ToArray();
            Assert.All(sets, set => Assert.True(set.Labels.Count > 1, set.Source));
            Assert.Empty(sets.SelectMany(set => set.Warnings));
            foreach (var other in sets.Skip(1))
            {
                Assert.Equal(
                    sets[0].Select(s => (s.Label, s.Length, s.Channels)),
                    other.Select(s => (s.Label, s.Length, s.Channels)));
                Assert.Equal(sets[0].SelectMany(s => s.Values.ToArray()), other.SelectMany(s => s.Values.ToArray()));
            }
        }
    }

    [Theory]
    [InlineData("GunPoint", 50, 1, 150, 150, 2)]
    [InlineData("JapaneseVowels", 270, 12, 7, 26, 9)]
    [InlineData("RacketSports", 151, 6, 30, 30, 4)]
    public void Training_sets_have_their_published_shapes(
        string name,
        int count,
        int channels,
        int shortest,
        int longest,
        int classes)
    {
        var set = SeriesSet.Read(Archive.File(name, "TRAIN"));

        Assert.Equal(
            (count, channels, shortest, longest, classes),
            (set.Count, set.ChannelNames.Count, set.Min(s => s.Length), set.Max(s => s.Length), set.Labels.Count));
    }
}
