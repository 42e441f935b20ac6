using System.Collections.Concurrent;

namespace Naed.Data;

/// <summary>
/// Decodes the files of one reading. It keeps those that tryouts will read again, since a pipe gives them once.
/// </summary>
internal sealed class DataSources
{
    private readonly ConcurrentDictionary<string, Decoded?> kept = [];
    private readonly Dictionary<(string, bool), Listing> listings = [];

    public Listing List(string path, ReadOptions options)
    {
        var key = (path, options.TakesLabelsFromPaths);
        if (!listings.TryGetValue(key, out var listing))
            listings[key] = listing = FileList.Of(path, options);
        Tryout.Spread(listing.Files).ForEach(file => Keep(file.Path));
        return listing;
    }

    public void Keep(string path) => kept.TryAdd(path, null);

    public Decoded Decode(ReadContext context)
    {
        if (kept.TryGetValue(context.Path, out var known) && known is not null
            && (context.Tryout is not null || context.Path == FileBytes.StandardInput))
        {
            return known;
        }

        var decoded = FileFormats.Decode(FileBytes.Load(context), context);
        if (kept.ContainsKey(context.Path))
            kept[context.Path] = decoded;
        return decoded;
    }
}
