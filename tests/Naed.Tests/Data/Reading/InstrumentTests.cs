using System.Runtime.InteropServices;

namespace Naed.Tests;

[Collection(nameof(Alone))]
public class InstrumentTests
{
    private static readonly int[][] Digital = [[4, 6, -8, 100], [-20, 0, 2, 4]];

    [Theory]
    [InlineData(2, 'C', "+1", "0 0.5 1 1.5")]
    [InlineData(3, 'C', "+1", "0 0.5 1 1.5")]
    [InlineData(2, 'D', "+3", "0 0.5 3 3.5")]
    public void Edf_gives_physical_values_at_their_times(int size, char variant, string onset, string times) => Assert.Equal(
        $"12 13 6 60 / 0 10 11 12 @ {times}",
        Reads.Bytes(Instruments.Edf(Digital, ["+0\x14\x14", $"{onset}\x14\x14"], size, variant)).Spell());

    [Theory]
    [InlineData("+0\u00151\u0014wake\u0014\0+1\u00151\u0014sleep\u0014", null)]
    [InlineData("+0\u0014wake\u0014\0+1\u0014sleep\u0014", "events")]
    public void Edf_annotations_are_labels(string notes, string? track)
    {
        byte[] file = Instruments.Edf(Digital, [$"+0\x14\x14\0{notes}", "+1\x14\x14"]);
        Assert.Equal("2x2x2 wake sleep", Reads.Bytes(file, new() { LabelColumn = track }).Shape());
        Assert.Equal("1x2x4", Reads.Bytes(file, new() { NoLabels = true }).Shape());
    }

    [Fact]
    public void A_hypnogram_labels_the_recording_beside_it()
    {
        using var folder = new TempFolder();
        File.WriteAllBytes(folder["night.edf"], Instruments.Edf(Digital, ["+0\x14\x14", "+1\x14\x14"]));
        File.WriteAllBytes(
            folder["stages.edf"], Instruments.Edf([], ["+0\x14\x14\0+0\u00151\u0014W\u0014\0+1\u00151\u0014R\u0014"]));
        Assert.Equal("2x2x2 W R", Reads.With(folder["night.edf"], "--labels", folder["stages.edf"]).Shape());
    }

    [Theory]
    [InlineData(8)]
    [InlineData(16)]
    [InlineData(24)]
    [InlineData(32)]
    [InlineData(61)]
    [InlineData(80)]
    [InlineData(160)]
    [InlineData(212)]
    public void Wfdb_gives_physical_values_and_notices_damage(int format)
    {
        using var folder = new TempFolder();
        var (header, signals) = Instruments.Wfdb("r", Digital, format);
        File.WriteAllBytes(folder["r.dat"], signals);
        Assert.Equal("0 1 -6 48 / -12 -2 -1 0 @ 0 0.25 0.5 0.75", SeriesSet.Read(folder.Write("r.hea", header)).Spell());

        File.WriteAllBytes(folder["r.dat"], signals[..^3]);
        Tool.Run("inspect", folder["r.hea"]).Refused("of 4 samples");
        signals[^(format is 24 or 32 ? format / 8 : 1)] ^= 1;
        File.WriteAllBytes(folder["r.dat"], signals);
        Tool.Run("inspect", folder["r.hea"]).Refused("checksum");
    }

    [Theory]
    [InlineData("r1.hea")]
    [InlineData("r1.dat")]
    [InlineData("r1.atr")]
    public void A_damaged_file_of_a_record_loads_soundly_or_gets_an_input_error(string name)
    {
        using var folder = new TempFolder();
        Array.ForEach(["r1.hea", "r1.dat"], own => File.Copy(Reads.Misread($"wfdb/{own}"), folder[own]));
        int[] words = [(1 << 10) + 50, (5 << 10) + 100, (28 << 10) + 1, (63 << 10) + 2, '(' + ('N' << 8), (1 << 10) + 99, 0];
        File.WriteAllBytes(folder["r1.atr"], [.. words.SelectMany(word => Instruments.Bytes(word, 2))]);
        SeriesSet Read() => SeriesSet.Read(folder["r1.hea"], new() { LabelColumn = "beats" });
        Assert.Equal("3x2x100 N V N", Read().Shape());

        Damage.Try(File.ReadAllBytes(folder[name]), folder.Root, bytes =>
        {
            File.WriteAllBytes(folder[name], bytes);
            return Read();
        });
    }

    [Theory]
    [InlineData(false, false)]
    [InlineData(false, true)]
    [InlineData(true, false)]
    [InlineData(true, true)]
    public void Tdms_joins_its_segments(bool interleaved, bool bigEndian) => Assert.Equal(
        "4 6 -8 100 / -20 0 2 4 @ 0 0.25 0.5 0.75", Reads.Bytes(Instruments.Tdms(Digital, interleaved, bigEndian)).Spell());

    [Theory]
    [InlineData("fLaC\0\0\0\u0022", "is FLAC, which is not read. Convert it with: ffmpeg")]
    [InlineData("SQLite format 3\0\0", "sqlite3 -header -csv")]
    [InlineData("Brain Vision Data Exchange Header File\n", "export it as EDF")]
    public void A_known_format_is_named_with_a_way_to_convert_it(string start, string remedy) =>
        Tool.Piped(System.Text.Encoding.Latin1.GetBytes(start), "inspect", "-").Refused(remedy);

    [Fact]
    public void Resampling_keeps_what_the_new_rate_can_hold_and_filters_out_the_rest()
    {
        static double Tone(double hertz, double time) => double.SinPi(2 * hertz * time);
        string rows = string.Concat(Enumerable.Range(0, 4000).Select(t => t / 1000.0)
            .Select(time => FormattableString.Invariant($"{time},{Tone(3, time) + Tone(97, time)}\n")));
        var series = Assert.Single(Reads.Text($"time_s,v\n{rows}", new ReadOptions { Resample = 100 }));
        Assert.Equal(400, series.Length);
        Assert.All(Enumerable.Range(30, 340), t => Assert.InRange(series[t, 0] - Tone(3, t / 100.0), -0.01, 0.01));
    }

    [Fact]
    public void Edf_and_bdf_agree_with_MNE()
    {
        using var folder = new TempFolder();
        File.WriteAllBytes(folder["made.bdf"], Instruments.Edf(Digital, ["+0\x14\x14", "+1\x14\x14"], size: 3));
        Assert.Equal(
            SeriesSet.Read(folder["made.bdf"])[0].Values.ToArray(),
            Python("mne", "mne.io.read_raw_bdf(path, verbose='error').get_data().T", folder["made.bdf"]));

        string path = Archive.Recording("instruments/test_generator_2.edf");
        var names = SeriesSet.Read(path, new() { NoLabels = true }).ChannelNames;
        double[] ours = [.. names.SelectMany(name => Reads.With(path, "--no-labels", "--channels", name)[0].Values.ToArray())];
        const string Open = "mne.io.read_raw_edf(path, verbose='error'";

        // MNE gives volts where the file says microvolts, which two channels do not.
        const string Scale = "(1 if name in ('sine 15 Hz', 'sine 17 Hz') else 1e6)";
        double[] theirs = Python(
            "mne", $"numpy.hstack([{Open}, include=[name]).get_data()[0] * {Scale} for name in {Open}).ch_names])", path);
        Assert.Equal(theirs.Length, ours.Length);
        Assert.InRange(ours.Zip(theirs, (a, b) => Math.Abs(a - b)).Sum(), 0, 1e-6);
    }

    [Theory]
    [InlineData("100.hea", 650_000, 200, 1024, new[] { -22131, 20052 })]
    [InlineData("test01_00s.hea", 4000, 100, 0, new[] { 114, 941, -119, -401 })]
    public void A_real_record_has_the_checksums_of_its_header(string name, int length, int gain, int zero, int[] sums)
    {
        var series = SeriesSet.Read(Archive.Recording($"instruments/{name}"))[0];
        long Sum(int c) => Enumerable.Range(0, length).Sum(t => (long)Math.Round((series[t, c] * gain) + zero));
        Assert.Equal(sums, sums.Select((_, c) => (int)(short)Sum(c)));
    }

    [Theory]
    [InlineData("arr_float", "samples,channels")]
    [InlineData("arr_two_three", "samples,channels")]
    [InlineData("struct_/test", "channels,samples")]
    public void Matlab_agrees_with_h5py(string name, string axes)
    {
        string path = Archive.Recording("instruments/v73.mat");
        Assert.Equal(
            Python("h5py", $"h5py.File(path)['data/{name}'][()].T", path),
            Reads.With(path, "--channels", $"data.{name.Replace('/', '.')}", "--axes", axes)[0].Values.ToArray());
    }

    [Theory]
    [InlineData("datapage_v2.snappy", 3, "1 1 1 0 1", 5)]
    [InlineData("dict-page-offset-zero", 0, "1552 1552", 39)]
    [InlineData("float16_nonzeros_and_nans", 0, "NaN 1 -2 NaN 0 -1 -0 2", 8)]
    [InlineData("hadoop_lz4_compressed", 2, "42 7.7 42.125 7.7", 4)]
    [InlineData("rle_boolean_encoding", 0, "1 0 NaN 1 1 0 0", 68)]
    public void The_valid_files_of_Parquets_own_tests_are_decoded(string name, int column, string start, int count)
    {
        double[] expected = [.. start.Split(' ').Select(SampleRow.Value)];
        var rows = ParquetRows(name, column + 1);
        Assert.Equal(expected, rows.Take(expected.Length).Select(row => row[column]));
        Assert.Equal(count, rows.Count);
    }

    [Fact]
    public void Parquets_split_streams_equal_their_plain_twins()
    {
        var rows = ParquetRows("byte_stream_split_extended.gzip", 10);
        Assert.Equal(200, rows.Count);
        Assert.All(rows.SelectMany(row => row.Chunk(2)), twins => Assert.Equal(0, twins[0] - twins[1]));
    }

    [Fact]
    public void Real_beats_and_waveforms_are_read_whole()
    {
        var beats = SeriesSet.Read(Archive.Recording("instruments/100.hea"), new() { LabelColumn = "beats", EachSample = true });
        Assert.Equal(["A", "N", "V"], beats.Labels);
        var daqmx = SeriesSet.Read(Archive.Recording("instruments/raw1.tdms"));
        Assert.StartsWith("1 series of 2,000 samples, 7 channels at 50000 Hz", daqmx.Summary.Headline);
        Assert.Equal([-0.18402661, 0.14801477, -0.24506363], Enumerable.Range(0, 3).Select(t => Math.Round(daqmx[0][t, 0], 8)));
    }

    [Fact]
    public void An_export_of_Edge_Impulse_trains_from_its_folder()
    {
        string export = Archive.Recording("PhoneMotion");
        var result = Tool.Run("train", export, "--test", Path.Join(export, "testing"), "--json").Json;
        Assert.InRange((double)result["test_accuracy"], 0.7, 1);
    }

    private static List<double[]> ParquetRows(string name, int columns)
    {
        string path = Archive.Recording($"instruments/parquet/{name}.parquet");
        var context = new ReadContext(path, new(), new());
        using var row = ((DecodedTables)FileFormats.Decode(File.ReadAllBytes(path), context)).Sheets[0].Cells.Open(2, context);
        List<double[]> rows = [];
        static double Value(string cell) => bool.TryParse(cell, out bool flag) ? (flag ? 1 : 0) : SampleRow.Value(cell);
        while (row.MoveNext())
            rows.Add([.. Enumerable.Range(0, columns).Select(c => Value(row.Text(c)))]);
        return rows;
    }

    private static double[] Python(string module, string expression, string path)
    {
        using var folder = new TempFolder();
        string script =
            $"import sys, numpy, {module}\npath = sys.argv[1]\nnumpy.asarray({expression}, '<f8').tofile(sys.argv[2])";
        Assert.Empty(Shell.Run([Shell.PythonWith(module), "-c", script, path, folder["values"]]).Output);
        return MemoryMarshal.Cast<byte, double>(File.ReadAllBytes(folder["values"])).ToArray();
    }
}
