using System.IO.Compression;
using static Naed.Tests.LoopbackServer;

namespace Naed.Tests;

public sealed class DownloadTests : IDisposable
{
    private static readonly Downloader Impatient = new() { FirstPause = TimeSpan.Zero };

    private readonly TempFolder folder = new();

    private string Cache => folder["cache"];

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("Toy_TRAIN.tsv")]
    [InlineData("Toy/Toy_TRAIN.tsv")]
    public void A_set_is_fetched_once_into_the_cache(string entry)
    {
        using var server = new LoopbackServer(Answer(200, Zip(entry)));
        Tool first = Download(server), second = Download(server);

        Assert.Equal((0, 0), (first.ExitCode, second.ExitCode));
        Assert.Equal([first.Out.TrimEnd()], Directory.GetFileSystemEntries(Cache));
        Assert.Equal(first.Out, second.Out);
        Assert.Contains("100%", first.Error);
        Assert.Equal("a: 1 2", SeriesSet.Read(Path.Combine(Cache, "Toy", "Toy_TRAIN.tsv")).Spell());
        Assert.Equal(["GET /sets/Toy.zip HTTP/1.1"], server.Requests);
    }

    [Fact]
    public async Task Server_faults_and_broken_transfers_are_retried()
    {
        byte[] whole = Answer(200, Zip("Toy_TRAIN.tsv"));
        using var server = new LoopbackServer(Answer(503), whole[..^20], Answer(429), whole);
        var retries = new List<string>();

        string set = await Fetch(server, Impatient with { Retrying = retries.Add });

        Assert.Equal(3, retries.Count);
        Assert.Equal("a\t1\t2\n", await File.ReadAllTextAsync(Path.Combine(set, "Toy_TRAIN.tsv")));
    }

    [Theory]
    [InlineData(500, 4)]
    [InlineData(403, 1)]
    public async Task A_lasting_fault_ends_the_attempts(int status, int attempts)
    {
        using var server = new LoopbackServer([.. Enumerable.Repeat(Answer(status), 9)]);

        Assert.Contains($"status {status}", (await Assert.ThrowsAsync<IOException>(() => Fetch(server, Impatient))).Message);
        Assert.Equal(attempts, server.Requests.Count);
        Assert.Empty(Directory.GetFileSystemEntries(Cache));
    }

    [Fact]
    public async Task A_silent_server_is_given_up()
    {
        using var server = new LoopbackServer([null]);
        var downloader = new Downloader { Attempts = 1, Patience = TimeSpan.FromMilliseconds(100) };

        Assert.Contains("silent", (await Assert.ThrowsAsync<IOException>(() => Fetch(server, downloader))).Message);
    }

    [Theory]
    [InlineData("unknown", "no such data set")]
    [InlineData("page", "not a zip file")]
    [InlineData("altered", "damaged")]
    [InlineData("climbing", "outside the cache")]
    public void A_bad_answer_leaves_nothing_behind(string kind, string message)
    {
        byte[] altered = Zip("Toy_TRAIN.tsv");
        altered[altered.AsSpan().IndexOf("a\t1"u8) + 2] = (byte)'7';
        using var server = new LoopbackServer(kind switch
        {
            "unknown" => Answer(404),
            "page" => Answer(200, [.. "<html>Moved</html>"u8]),
            "altered" => Answer(200, altered),
            _ => Answer(200, Zip("Toy_TRAIN.tsv", "../../stray.tsv")),
        });

        var run = Download(server);

        Assert.Equal(2, run.ExitCode);
        Assert.Contains(message, run.Error);
        Assert.Equal([Cache], Directory.GetFileSystemEntries(folder.Root, "*", SearchOption.AllDirectories));
    }

    [Fact]
    public async Task Sizes_are_limited_before_and_after_unpacking()
    {
        using var server = new LoopbackServer(Answer(200, Zip("a")));
        await File.WriteAllBytesAsync(folder["set.zip"], Zip("a", "b"));

        Assert.Contains(
            "50 bytes",
            (await Assert.ThrowsAsync<InputException>(() => Fetch(server, new() { ByteLimit = 50 }))).Message);
        Assert.Throws<InputException>(() => SafeZip.Extract(folder["set.zip"], folder["out"], new("set.zip"), byteLimit: 11));
        Assert.False(Directory.Exists(folder["out"]));
    }

    [Theory]
    [InlineData("Retry-After: 4000")]
    [InlineData("Date: Wed, 21 Oct 2015 07:00:00 GMT\r\nRetry-After: Wed, 21 Oct 2015 08:06:40 GMT")]
    public async Task The_pause_is_the_one_that_the_server_asks_for(string header)
    {
        using var server = new LoopbackServer(Answer(429, header: "Retry-After: 0"), Answer(503, header: header));
        var failure = await Assert.ThrowsAsync<IOException>(() => Fetch(server, new() { FirstPause = TimeSpan.FromDays(1) }));
        Assert.Contains("status 503, and asks for a pause of 4000 s", failure.Message);
    }

    [Fact]
    public async Task A_full_disk_is_no_bad_connection()
    {
        Assert.SkipUnless(File.Exists("/dev/full"), "There is no device that is always full.");
        using var server = new LoopbackServer(Answer(200, [1]), Answer(200, [1]));
        var failure = await Assert.ThrowsAsync<InputException>(() =>
            Impatient.SaveAsync(new(server.Address), "/dev/full", default));
        Assert.Contains("Free some space", failure.Message);
        Assert.Single(server.Requests);
    }

    [Fact]
    public void A_name_cannot_be_a_path()
    {
        using var server = new LoopbackServer(Answer(404));

        Assert.Equal(2, Download(server, "../Toy").ExitCode);
        Assert.Empty(server.Requests);
    }

    private static byte[] Zip(params string[] names)
    {
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (string name in names)
            {
                using var entry = zip.CreateEntry(name, CompressionLevel.NoCompression).Open();
                entry.Write("a\t1\t2\n"u8);
            }
        }

        return bytes.ToArray();
    }

    private Tool Download(LoopbackServer server, string name = "Toy") =>
        Tool.Run("download", name, "--data", Cache, "--url", server.Address);

    private Task<string> Fetch(LoopbackServer server, Downloader downloader) =>
        new ArchiveCache
        {
            Folder = Cache,
            Address = server.Address,
            Downloader = downloader,
        }.FetchAsync("Toy", CancellationToken.None);
}
