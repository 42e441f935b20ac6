using System.IO.Compression;
using Parquet;
using Parquet.Serialization;

namespace Naed.Tests;

[Collection(nameof(Alone))]
public class BinaryFormatTests
{
    private const string First = "0 1 2 / 10 11 12", Second = "100 101 102 / 110 111 112";

    private static readonly int[][] Made = [[0, 1, 2, 3], [10, 11, 12, 13]];

    public static TheoryData<string> Samples { get; } =
    [
        "x.npy", "x.npz", "x.mat", "x.wav", "x.xlsx", "fortran-big-endian.npy", "one-hot.npz", "level-4.mat", "cells.mat",
        "plain.mat", "stereo-float.wav", "sheets.xls", "None.parquet", "Snappy.parquet", "Zstd.parquet", "lists.parquet",
        "packed.h5", "records.h5", "cells-7.3.mat", "made.edf", "made.tdms", "made.json", "misread/two-leads.edf",
        "misread/rf64.wav", "misread/f16.parquet", "misread/ei-cbor",
    ];

    [Theory]
    [InlineData("fortran-big-endian.npy", "", $"{First} | {Second}")]
    [InlineData("fortran-big-endian.npy", "--axes series,samples,channels", "0 10 / 1 11 / 2 12 | 100 110 / 101 111 / 102 112")]
    [InlineData("half.npy", "--axes samples,channels", First)]
    [InlineData("half.npy", "--axes samples,series", "0 1 2 | 10 11 12")]
    [InlineData("parts.npz", "--channels X_train", $"up: {First} | down: {Second}")]
    [InlineData("one-hot.npz", "", $"1: {First} @ 0 0.5 1 | 0: {Second} @ 0 0.5 1")]
    [InlineData("one-hot.npz", "--channels ay --no-labels", "10 11 12 @ 0 0.5 1 | 110 111 112 @ 0 0.5 1")]
    [InlineData("level-4.mat", "", First)]
    [InlineData("cells.mat", "", $"up: {First} | down: 100 101 102 102 / 110 111 112 112")]
    [InlineData("plain.mat", "", $"up: {First} | down: {Second}")]
    [InlineData("packed.h5", "", $"up: {First} @ 0 0.5 1 | down: {Second} @ 0 0.5 1")]
    [InlineData("records.h5", "", $"{First} @ 0 0.5 1")]
    [InlineData("cells-7.3.mat", "", $"up: {First} | down: 100 101 102 102 / 110 111 112 112")]
    [InlineData("stereo-float.wav", "", $"{First} @ 0 0.5 1")]
    [InlineData("x.wav", "", "0 1000 0 -1000 @ 0 0.000125 0.00025 0.000375")]
    [InlineData("sheets.xls", "", $"{First} | {Second}")]
    [InlineData("sheets.xls", "--sheet 2", Second)]
    [InlineData("Snappy.parquet", "", "up: 0 1 2 / 10 ? 12 | down: 100 101 102 / 110 ? 112")]
    [InlineData("lists.parquet", "", "up: 0 1 2 | down: 100 101")]
    public void Reads_the_right_values(string name, string flags, string expected)
    {
        using var folder = new TempFolder();
        File.WriteAllBytes(folder["data"], BytesOf(name));
        Assert.Equal(expected, Reads.With(folder["data"], flags).Spell());
    }

    [Fact]
    public void The_field_cases_hold_one_array_and_say_how_it_was_read()
    {
        SeriesSet[] sets = [.. new[] { "x.npy", "x.npz", "x.mat" }.Select(name => Reads.Bytes(BytesOf(name)))];
        Assert.Equal(["4x2x6", "4x2x6 0 1 0 1", "4x2x6 0 1 0 1"], sets.Select(set => set.Shape()));
        Assert.All(sets, set =>
            Assert.Equal(sets[0].SelectMany(s => s.Values.ToArray()), set.SelectMany(s => s.Values.ToArray())));
        Assert.All(sets, set =>
            Assert.Matches("4 x 2 x 6 is read as series,channels,samples.*ReadOptions.Axes", Assert.Single(set.Warnings)));
        Assert.Equal("4x1x6 a b a b", Reads.Bytes(BytesOf("x.xlsx")).Shape());
        Assert.Equal(["7", "9"], Reads.Bytes(BytesOf("one-hot.npz")).Groups);
    }

    [Theory]
    [InlineData("pickled.npy", "pickled objects, which are never loaded")]
    [InlineData("parts.npz", "give --channels X_train")]
    public void What_cannot_be_read_is_refused(string name, string cause) =>
        Tool.Run("inspect", Reads.Binary(name)).Refused(cause);

    [Theory]
    [InlineData("x.wav", 3, "1x1x2")]
    [InlineData("x.npy", 100, "2x2x6")]
    public void A_cut_off_file_keeps_its_whole_samples(string name, int lost, string shape)
    {
        var set = Reads.Bytes(BytesOf(name)[..^lost]);
        Assert.Equal(shape, set.Shape());
        Assert.Contains(set.Warnings, warning => warning.Contains("is cut off"));
    }

    [Fact]
    public void What_unpacks_beyond_the_limit_is_refused_before_memory_is_taken()
    {
        using MemoryStream zip = new(), mat = new();
        byte[] zeros = new byte[8_000_000];
        using (var archive = new ZipArchive(zip, ZipArchiveMode.Create, leaveOpen: true))
        using (var member = archive.CreateEntry("x.npy").Open())
            member.Write(zeros);
        using (var packer = new ZLibStream(mat, CompressionLevel.Optimal, leaveOpen: true))
            packer.Write(zeros);
        byte[] matFile = [.. BytesOf("x.mat")[..128], 15, 0, 0, 0, .. BitConverter.GetBytes((int)mat.Length), .. mat.ToArray()];
        byte[] parquet = Parquet(
            [.. Enumerable.Range(0, 3000).Select(i => new Row { Label = $"{i}{new string('a', 3000)}" })],
            CompressionMethod.Zstd);

        foreach (byte[] bytes in new[] { zip.ToArray(), [.. zip.ToArray(), .. "xl/workbook"u8], matFile, parquet })
        {
            long before = GC.GetTotalAllocatedBytes(precise: true);
            Assert.Contains(
                "4,000,000 unpacked bytes",
                Assert.Throws<InputException>(() => FileFormats.Decode(bytes, new("bomb", new(), new(4_000_000)))).Message);
            Assert.InRange(GC.GetTotalAllocatedBytes(precise: true) - before, 0, 3_000_000);
        }
    }

    [Theory]
    [MemberData(nameof(Samples))]
    public void A_cut_or_corrupted_file_loads_soundly_or_gets_an_input_error_in_bounded_memory(string name)
    {
        // Garbage counts too: a wrong row number in .xls makes its library pass through up to 65,536 empty rows.
        Damage.Try(
            BytesOf(name),
            "standard input",
            bytes => SeriesSet.Read("-", new() { StandardInput = new MemoryStream(bytes) }),
            name == "sheets.xls" ? 250_000_000 : 50_000_000);
    }

    [Theory]
    [InlineData("formats/EOGs_REM_256Hz.npz", "numpy.load(path)['data'].T")]
    [InlineData("formats/a103l.mat", "scipy.io.loadmat(path)['val'].T")]
    [InlineData("formats/SC4001E0-PSG.wav", "scipy.io.wavfile.read(path)[1]")]
    [InlineData("SpokenDigits/7_george_3.wav", "scipy.io.wavfile.read(path)[1]")]
    [InlineData("Gestures/2025-06-15T192744_snake.npy", "numpy.load(path)")]
    [InlineData(
        "Bearings/B007_0.mat",
        "numpy.hstack([scipy.io.loadmat(path)['X118_%s_time' % end] for end in ('DE', 'FE', 'BA')])"
    )]
    public void Real_files_agree_with_NumPy_and_SciPy(string name, string samples)
    {
        using var folder = new TempFolder();
        string path = Archive.Recording(name);
        string script =
            $"import sys, numpy, scipy.io, scipy.io.wavfile\npath = sys.argv[1]\n{samples}.astype('<f8').tofile(sys.argv[2])";
        Assert.Empty(Shell.Run([Shell.PythonWith("scipy"), "-c", script, path, folder["values"]]).Output);

        Assert.True(System.Runtime.InteropServices.MemoryMarshal.Cast<byte, double>(File.ReadAllBytes(folder["values"]))
            .SequenceEqual(Assert.Single(SeriesSet.Read(path)).Values));
    }

    [Theory]
    [InlineData("gsr.parquet", 1, 1, 30_204, 0.400309)]
    [InlineData("har_exercise_1.parquet", 32, 3, 32_000, -0.3838008)]
    [InlineData("hr_sample_mist.xlsx", 5, 1, 7928, 99.0967742)]
    public void Real_tables_are_read_whole(string name, int series, int channels, int samples, double second)
    {
        var set = SeriesSet.Read(Archive.Recording($"formats/{name}"));
        Assert.Equal((series, channels, samples), (set.Count, set.ChannelNames.Count, set.Sum(s => s.Length)));
        Assert.Equal(second, set[0][1, 0], 6);
    }

    private static byte[] BytesOf(string name) =>
        name.Split('.') switch
        {
            ["x", _] => File.ReadAllBytes(Reads.FieldCase($"binary/{name}")),
            ["made", "edf"] => Instruments.Edf(Made, ["+0\x14\x14\0+0\u00151\u0014up\u0014", "+1\x14\x14"], size: 3),
            ["made", "tdms"] => Instruments.Tdms(Made),
            ["made", "json"] => Instruments.EdgeImpulse(Made),
            ["misread/ei-cbor"] => File.ReadAllBytes(
                Directory.GetFiles(Reads.Misread("ei-cbor"), "*.cbor", SearchOption.AllDirectories).Min()),
            _ when name.Split('/') is ["misread", var own] => File.ReadAllBytes(Reads.Misread(own)),
            ["lists", "parquet"] => Parquet<ListRow>(
                [new() { Label = "up", V = [0, 1, 2] }, new() { Label = "down", V = [100, 101] }],
                default),
            [var packing, "parquet"] => Parquet(
                [
                    .. from s in Enumerable.Range(0, 2)
                    from t in Enumerable.Range(0, 3)
                    select new Row
                    {
                        Id = s,
                        Time = DateTime.UnixEpoch.AddSeconds(t),
                        Ax = (100 * s) + t,
                        Ay = t == 1 ? null : (100 * s) + 10 + t,
                        Label = s == 0 ? "up" : "down",
                    },
                ],
                Enum.Parse<CompressionMethod>(packing)),
            _ => File.ReadAllBytes(Reads.Binary(name)),
        };

    private static byte[] Parquet<T>(T[] rows, CompressionMethod packing)
    {
        using var file = new MemoryStream();
        Task.Run(() => ParquetSerializer.SerializeAsync(rows, file, new ParquetOptions { CompressionMethod = packing })).Wait();
        return file.ToArray();
    }

    private sealed class Row
    {
        public int Id { get; set; }

        public DateTime Time { get; set; }

        public float Ax { get; set; }

        public double? Ay { get; set; }

        public string Label { get; set; }
    }

    private sealed class ListRow
    {
        public string Label { get; set; }

        public List<double> V { get; set; }
    }
}
