using System.Net;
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

    public long ByteLimit { get; init; } = 20_000_000_000;

    /// <summary>Told the bytes so far, and the total if the server gives one.</summary>
    public Action<long, long?>? Progress { get; init; }

    /// <summary>Told why an attempt failed, if another follows.</summary>
    public Action<string>? Retrying { get; init; }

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
                    throw new IOException($"{place}: {cause}. Check the connection, or name a mirror with --url.", error);
                Retrying?.Invoke($"{place}: {cause}. Trying again ({attempt + 1} of {Attempts}).");
                await Task.Delay(FirstPause * Math.Pow(2, attempt - 1), cancel);
            }
        }
    }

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
                $"the server answered with status {(int)response.StatusCode}",
                null,
                response.StatusCode);
        }

        long? total = response.Content.Headers.ContentLength;
        DataLimits.Check(total ?? 0, ByteLimit, "byte", place);

        await using var body = await response.Content.ReadAsStreamAsync(silence.Token);
        await using var file = File.Create(path);
        byte[] buffer = new byte[1 << 16];
        for (int read; (read = await body.ReadAsync(buffer, silence.Token)) > 0; silence.CancelAfter(Patience))
        {
            DataLimits.Check(file.Position + read, ByteLimit, "byte", place);
            await file.WriteAsync(buffer.AsMemory(0, read), cancel);
            Progress?.Invoke(file.Position, total);
        }
    }
}
