using System.Diagnostics.CodeAnalysis;
using System.Security.Cryptography;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Naed.Data;

/// <summary>The archives on Zenodo: in the community tsml, a record for each set, with NAME_TRAIN.ts and NAME_TEST.ts.</summary>
/// <param name="address">The server.</param>
/// <param name="downloader">Fetches each answer.</param>
/// <param name="work">A folder for the answers.</param>
internal sealed class Zenodo(string address, Downloader downloader, string work)
{
    // Zenodo's largest page for a caller who has not logged in.
    private const int PageSize = 25, MostPages = 200;

    /// <summary>Without a record's number, the latest record that has the files.</summary>
    public async Task SaveAsync(string name, long? record, string folder, CancellationToken cancel)
    {
        string[] wanted = [$"{name}_TRAIN.ts", $"{name}_TEST.ts"];
        try
        {
            long id = record ?? await FindAsync(name, wanted, cancel);
            var listing = await AskAsync($"records/{Csv.Number(id)}", cancel);
            var files = Array.ConvertAll(wanted, key => FileOf(listing, key)
                ?? throw new InputException(
                    $"Zenodo's record {Csv.Number(id)} has no {key}. Check the name and ArchiveCache.Record."));
            Directory.CreateDirectory(folder);
            foreach (var (key, file) in wanted.Zip(files))
            {
                string checksum = (string?)file["checksum"] ?? throw new JsonException();
                var source = Api($"records/{Csv.Number(id)}/files/{key}/content");
                await (downloader with { IsIntact = path => Matches(path, checksum) }).SaveAsync(
                    source, Path.Combine(folder, key), cancel);
            }
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or FormatException)
        {
            throw new InputException(
                "Zenodo's answer is not understood. Try again later, or name a mirror with ArchiveCache.Address.", error);
        }
    }

    private static JsonNode? FileOf(JsonNode? record, string key) =>
        record?["files"]?.AsArray().FirstOrDefault(file => (string?)file?["key"] == key);

    [SuppressMessage("Security", "CA5351", Justification = "Zenodo publishes MD5 sums, which guard against damage alone.")]
    private static bool Matches(string path, string checksum)
    {
        using var file = File.OpenRead(path);
        return checksum.Split(':') is ["md5", var sum]
            ? Convert.ToHexString(MD5.HashData(file)).Equals(sum, StringComparison.OrdinalIgnoreCase)
            : throw new JsonException();
    }

    // Each version of a set gets a new number, so no table of them is kept. A search is tried before the whole list.
    private async Task<long> FindAsync(string name, string[] wanted, CancellationToken cancel)
    {
        foreach (var (query, pages) in new[] { ($"q=%22{name}%22", 1), ("sort=newest", MostPages) })
        {
            for (int page = 1; page <= pages; page++)
            {
                var answer = await AskAsync($"communities/tsml/records?{query}&size={PageSize}&page={page}", cancel);
                var hits = answer?["hits"]?["hits"]?.AsArray() ?? throw new JsonException();
                if (hits.FirstOrDefault(hit => wanted.All(key => FileOf(hit, key) is not null)) is { } found)
                    return long.Parse($"{found["id"]}", System.Globalization.CultureInfo.InvariantCulture);
                if (answer["links"]?["next"] is null)
                    break;
            }
        }

        throw new InputException(
            $"Zenodo has no data set {name}. Check the name, with its capital letters, or give its ArchiveCache.Record.");
    }

    private Uri Api(string path) => new($"{address.TrimEnd('/')}/api/{path}");

    private async Task<JsonNode?> AskAsync(string path, CancellationToken cancel)
    {
        string answer = Path.Combine(work, "answer.json");
        await (downloader with { Progress = null, ByteLimit = 50_000_000 }).SaveAsync(Api(path), answer, cancel);
        return JsonNode.Parse(await File.ReadAllTextAsync(answer, cancel));
    }
}
