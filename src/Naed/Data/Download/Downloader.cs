using System.Net;
using System.Net.Http.Headers;
using Naed.Basics;

namespace Naed.Data;

/// <summary>Fetches one file, and tries again after faults that may pass.</summary>
internal sealed record Downloader
{
    public int Attempts { get; init; } = 4;

    /// <summary>Doubles after each attempt.</summary>
    public TimeSpan FirstPause { get; init; } = TimeSpan.FromSeconds(1);

    /// <summary>How long the server may stay silent.</summary>
    public TimeSpan Patience { get; init; } = TimeSpan.FromSeconds(60);

    /// <summary>A server that asks for a longer pause is given up.</summary>
    public TimeSpan LongestPause { get; init; } = TimeSpan.FromMinutes(10);

    /// <summary>Checks the finished file, which is fetched again if it fails.</summary>
    public Func<string, bool>? IsIntact { get; init; }

    public long ByteLimit { get; init; } = 20_000_000_000;

    /// <summary>Told the bytes so far, and the total if the server gives one.</summary>
    public Action<long, long?>? Progress { get; init; }

    /// <summary>Told why an attempt failed, if another follows.</summary>
    public Action<string>? Retrying { get; init; }

    /// <summary>Tells a fault of the disk, which trying again will not mend, from one of the connection.</summary>
    public static void OnDisk(string path, Action write)
    {
        try
        {
            write();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputPlace(path).Error(
                $"cannot be written ({error.Message}). Free some space, or name another folder with ArchiveCache.Folder.", error);
        }
    }

    public async Task SaveAsync(Uri source, string path, CancellationToken cancel)
    {
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = !source.IsLoopback })
        {
            Timeout = Timeout.InfiniteTimeSpan,
        };
        client.DefaultRequestHeaders.UserAgent.ParseAdd("naed");

        // Leaves out any password in the address.
        var place = new InputPlace(
            source.GetComponents(UriComponents.SchemeAndServer | UriComponents.Path, UriFormat.UriEscaped));
        for (int attempt = 1; ; attempt++)
        {
            try
            {
                await AttemptAsync(client, source, path, place, cancel);
                return;
            }
            catch (Exception error) when (error is HttpRequestException or IOException or OperationCanceledException)
            {
                cancel.ThrowIfCancellationRequested();
                string cause = error is OperationCanceledException ? "the server went silent" : error.Message.TrimEnd('.');
                if (attempt >= Attempts || !MayPass(error))
                {
                    throw new IOException(
                        $"{place}: {cause}. Check the connection, or name a mirror with ArchiveCache.Address.", error);
                }

                var pause =
                    error.Data[nameof(HttpResponseHeaders.RetryAfter)] as TimeSpan? ?? (FirstPause * Math.Pow(2, attempt - 1));
                string seconds = Digits.Fixed(pause.TotalSeconds, 0);
                if (pause > LongestPause)
                    throw new IOException($"{place}: {cause}, and asks for a pause of {seconds} s. Try again then.", error);
                Retrying?.Invoke($"{place}: {cause}. Trying again in {seconds} s ({attempt + 1} of {Attempts}).");
                await Task.Delay(pause, cancel);
            }
        }
    }

    // A date is measured on the server's own clock, if it gives that.
    private static TimeSpan? AskedPause(HttpResponseHeaders headers) =>
        (headers.RetryAfter?.Delta ?? (headers.RetryAfter?.Date - (headers.Date ?? DateTimeOffset.UtcNow))) is { } pause
            ? TimeSpan.FromTicks(Math.Max(0, pause.Ticks))
            : null;

    private static bool MayPass(Exception error) =>
        error
            is not HttpRequestException
            {
                StatusCode: < HttpStatusCode.InternalServerError
                    and not (HttpStatusCode.RequestTimeout or HttpStatusCode.TooManyRequests),
            };

    private async Task AttemptAsync(HttpClient client, Uri source, string path, InputPlace place, CancellationToken cancel)
    {
        using var silence = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        silence.CancelAfter(Patience);
        using var response = await client.GetAsync(source, HttpCompletionOption.ResponseHeadersRead, silence.Token);
        if (response.StatusCode == HttpStatusCode.NotFound)
            throw place.Error("the archive has no such data set. Check the name, with its capital letters.");
        if (!response.IsSuccessStatusCode)
        {
            throw new HttpRequestException(
                $"the server answered with status {(int)response.StatusCode}", null, response.StatusCode)
            {
                Data = { [nameof(HttpResponseHeaders.RetryAfter)] = AskedPause(response.Headers) },
            };
        }

        long? total = response.Content.Headers.ContentLength;
        DataLimits.Check(total ?? 0, ByteLimit, "byte", place);

        await using var body = await response.Content.ReadAsStreamAsync(silence.Token);
        await CopyAsync(body, path, place, total, silence);
        if (IsIntact?.Invoke(path) == false)
            throw new IOException("the file does not match its checksum");
    }

    // Unbuffered, so that a full disk shows at the write, and not when the file is closed.
    private async Task CopyAsync(Stream body, string path, InputPlace place, long? total, CancellationTokenSource silence)
    {
        FileStream? file = null;
        OnDisk(path, () => file = new(path, FileMode.Create, FileAccess.Write, FileShare.Read, bufferSize: 0));
        await using (file)
        {
            byte[] buffer = new byte[1 << 16];
            long done = 0;
            for (int read; (read = await body.ReadAsync(buffer, silence.Token)) > 0; silence.CancelAfter(Patience))
            {
                DataLimits.Check(done += read, ByteLimit, "byte", place);
                OnDisk(path, () => file!.Write(buffer, 0, read));
                Progress?.Invoke(done, total);
            }
        }
    }
}
