using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Text.Json;

namespace Naed.Tests;

public class AwkwardInputTests
{
    private const string Expected = "Café: -1.5 2 0.0003 0 | banana: 4.25 ? -6";
    private const string Plain = "Café\t-1.5\t2\t0.0003\t0\nbanana\t4.25\tNaN\t-6\tNaN\n";

    public static TheoryData<string> Readable { get; } =
    ["date-stamps.ts", "expected.csv", "logger-long.txt", "padded.arff", "padded.tsv", "spreadsheet-wide.csv", "wrong-header.ts"];

    [Theory]
    [MemberData(nameof(Readable))]
    public void Convert_prints_the_expected_labels_times_and_values(string name)
    {
        var run = Tool.Run("convert", Path.Combine(Reads.Inputs, name), "-");

        Assert.Equal(0, run.ExitCode);
        Assert.Equal(WithoutNames(File.ReadAllText(Path.Combine(Reads.Inputs, "expected.csv"))), WithoutNames(run.Out));

        static string[] WithoutNames(string csv) =>
            [.. csv.TrimEnd().Split('\n').Skip(1).Select(line => line[line.IndexOf(',')..])];
    }

    [Theory]
    [MemberData(nameof(Readable))]
    public void Gzip_and_a_foreign_culture_change_nothing(string name)
    {
        var before = CultureInfo.CurrentCulture;
        var foreign = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (foreign.NumberFormat.NumberDecimalSeparator, foreign.NumberFormat.NumberGroupSeparator) = (",", ".");
        foreign.NumberFormat.NegativeSign = "~";
        CultureInfo.CurrentCulture = foreign;
        try
        {
            Assert.Equal(Expected, Reads.Bytes(Gzip(File.ReadAllBytes(Path.Combine(Reads.Inputs, name)))).Spell());
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Theory]
    [InlineData("refuse-text-cell.tsv", "line 2, column 3: 'low'")]
    [InlineData("refuse-channel-count.ts", "line 6: 1 channel found, 2 expected")]
    [InlineData("refuse-two-labels.csv", "series 1 has two labels, 'a' and 'b'")]
    [InlineData("absent.csv", "does not exist")]
    [InlineData(".", "--skip-bad-files")]
    public void A_bad_file_gets_one_message_and_no_output(string name, string message)
    {
        using var folder = new TempFolder();
        var run = Tool.Run("convert", Path.Combine(Reads.Inputs, name), folder["out.csv"]);

        Assert.Equal(2, run.ExitCode);
        Assert.Contains(name, run.Error);
        Assert.Contains(message, Assert.Single(run.Error.TrimEnd().Split('\n')));
        Assert.Empty(Directory.GetFiles(folder.Root));
    }

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    [InlineData("latin1", false)]
    public void Encodings_and_line_ends_are_recognised(string name, bool mark)
    {
        var encoding = Encoding.GetEncoding(name);
        foreach (string end in new[] { "\n", "\r\n", "\r" })
        {
            Assert.Equal(
                Expected,
                Reads.Bytes([.. mark ? encoding.Preamble : [], .. encoding.GetBytes(Plain.Replace("\n", end))]).Spell());
        }
    }

    [Fact]
    public void An_unclear_code_page_must_be_named()
    {
        byte[] cyrillic = [.. "a,1.5,2\n"u8, 0xea, 0xee, 0xf2, .. ",3,4\n"u8], mixed = [.. "é,1.5,2\n"u8, 0xe9, .. ",3,4\n"u8];

        Assert.Matches("line 2: .*ReadOptions.Encoding", Assert.Throws<InputException>(() => Reads.Bytes(cyrillic)).Message);
        Assert.Matches("line 2: .*ReadOptions.Encoding", Assert.Throws<InputException>(() => Reads.Bytes(mixed)).Message);
        Assert.Equal("a: 1.5 2 | кот: 3 4", Reads.Bytes(cyrillic, new() { Encoding = "windows-1251" }).Spell());
    }

    [Fact]
    public void Gzip_that_is_cut_off_anywhere_is_refused()
    {
        byte[] packed = Gzip(Encoding.UTF8.GetBytes(Plain));

        for (int length = 2; length < packed.Length; length++)
            Assert.Contains("incomplete gzip", Assert.Throws<InputException>(() => Reads.Bytes(packed[..length])).Message);
        Assert.Equal($"{Expected} | {Expected}", Reads.Bytes([.. packed, .. packed]).Spell());
    }

    [Fact]
    public void Oversized_input_is_refused_before_memory_is_taken()
    {
        using var folder = new TempFolder();
        File.WriteAllBytes(folder["big"], new byte[8_000_000]);
        byte[] bomb = Gzip(new byte[8_000_000]);
        string ragged =
            $"@data\n{string.Join(',', Enumerable.Repeat(1, 30_000))}{string.Concat(Enumerable.Repeat(":1", 20_000))}\n";

        Refused(() => FileBytes.Load(folder["big"], new ReadBudget(7_999_999)), "7,999,999 bytes");
        Refused(() => FileBytes.Unzip(bomb, new("bomb"), new ReadBudget(7_999_999)), "7,999,999 unpacked bytes");
        Refused(() => Reads.Text($"@dimensions 20001\n{ragged}"), "500,000,000 values");

        static void Refused(Action read, string limit)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            Assert.Contains(limit, Assert.Throws<InputException>(read).Message);
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 6_000_000);
        }
    }

    [Fact]
    public void Inspect_tells_what_was_read_and_how()
    {
        string path = Path.Combine(Reads.Inputs, "spreadsheet-wide.csv");
        var json = JsonDocument.Parse(Tool.Run("inspect", path, "--json").Out).RootElement;

        Assert.Equal(
            ["wide", "2", "1", "3", "4", "1"],
            new[] { "format", "series", "channels", "min_length", "max_length", "gaps" }.Select(key =>
                json.GetProperty(key).ToString()));
        Assert.Equal(1, json.GetProperty("classes").GetProperty("Café").GetInt32());
        Assert.Equal("comma", json.GetProperty("reading").GetProperty("decimal_mark").GetString());
        Assert.Matches(@"(?s)semicolon.*header +line 3.*3 to 4.*Café \(1\), banana \(1\)", Tool.Run("inspect", path).Out);
    }

    private static byte[] Gzip(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var zip = new GZipStream(packed, CompressionLevel.Optimal))
            zip.Write(bytes);
        return packed.ToArray();
    }
}
