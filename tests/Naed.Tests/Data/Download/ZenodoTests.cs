using System.Text;
using static Naed.Tests.LoopbackServer;

namespace Naed.Tests;

public sealed class ZenodoTests : IDisposable
{
    // The sum is that of "abc", from RFC 1321.
    private const string Record = """
        {"id": 77, "files": [
          {"key": "Toy_eq_TRAIN.ts", "checksum": "md5:0"},
          {"key": "Toy_TRAIN.ts", "checksum": "md5:900150983cd24fb0d6963f7d28e17f72"},
          {"key": "Toy_TEST.ts", "checksum": "md5:900150983cd24fb0d6963f7d28e17f72"}]}
        """;

    private const string Other = """{"id": 5, "files": [{"key": "ToyTwo_TRAIN.ts"}, {"key": "ToyTwo_TEST.ts"}]}""";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task The_record_is_found_by_its_files_and_a_damaged_one_is_fetched_again()
    {
        using var server = Serve(Page(Other), Page(Other, more: true), Page(Record), Record, "abd", "abc", "abc");
        string set = await Fetch(server, null);
        Assert.Equal(["abc", "abc"], Directory.GetFiles(set).Select(File.ReadAllText));
        string[] asked =
        [
            "communities/tsml/records?q=%22Toy%22&size=25&page=1",
            "communities/tsml/records?sort=newest&size=25&page=1",
            "communities/tsml/records?sort=newest&size=25&page=2",
            "records/77",
            "records/77/files/Toy_TRAIN.ts/content",
            "records/77/files/Toy_TRAIN.ts/content",
            "records/77/files/Toy_TEST.ts/content",
        ];
        Assert.Equal(asked.Select(path => $"GET /sets/api/{path} HTTP/1.1"), server.Requests);
    }

    [Theory]
    [InlineData("checksum", 77, Record, "abc", "x", "x", "x", "x")]
    [InlineData("has no Toy_TRAIN.ts", 5, Other)]
    [InlineData("not understood", 77, "<html>")]
    [InlineData("not understood", 77, "[]")]
    [InlineData("no data set Toy", 0, """{"hits": {"hits": []}}""", """{"hits": {"hits": []}}""")]
    public async Task A_failure_leaves_nothing_behind(string message, int record, params string[] answers)
    {
        using var server = Serve(answers);
        Assert.Contains(
            message, (await Assert.ThrowsAnyAsync<Exception>(() => Fetch(server, record > 0 ? record : null))).Message);
        Assert.Empty(Directory.GetFileSystemEntries(folder.Root));
    }

    private static string Page(string hit, bool more = false) =>
        $$$"""{"hits": {"hits": [{{{hit}}}]}, "links": {"{{{(more ? "next" : "self")}}}": "elsewhere"}}""";

    private static LoopbackServer Serve(params string[] answers) =>
        new([.. answers.Select(text => Answer(200, Encoding.UTF8.GetBytes(text)))]);

    private Task<string> Fetch(LoopbackServer server, long? record) => new ArchiveCache
    {
        Folder = folder.Root,
        Address = null,
        ZenodoAddress = server.Address,
        Record = record,
        Downloader = new() { FirstPause = TimeSpan.Zero },
    }.FetchAsync("Toy", CancellationToken.None);
}
