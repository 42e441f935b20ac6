using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Text;

namespace Naed.Tests;

/// <summary>Gives one scripted answer to each request, on a free loopback port. A null answer is silence.</summary>
internal sealed class LoopbackServer : IDisposable
{
    private readonly TcpListener listener = new(IPAddress.Loopback, 0);

    public LoopbackServer(params byte[]?[] answers)
    {
        listener.Start();
        Address = $"http://{listener.LocalEndpoint}/sets";
        _ = Task.Run(() => ServeAsync(answers));
    }

    public string Address { get; }

    public ConcurrentQueue<string> Requests { get; } = [];

    public static byte[] Answer(int status, byte[]? body = null, string header = "Server: test") =>
        [
            .. Encoding.ASCII.GetBytes(
                $"HTTP/1.1 {status} X\r\nContent-Length: {body?.Length ?? 0}\r\n{header}\r\nConnection: close\r\n\r\n"),
            .. body ?? [],
        ];

    public void Dispose() => listener.Dispose();

    private async Task ServeAsync(byte[]?[] answers)
    {
        foreach (byte[]? answer in answers)
        {
            using var client = await listener.AcceptTcpClientAsync();
            using var request = new StreamReader(client.GetStream());
            Requests.Enqueue(await request.ReadLineAsync());
            while (await request.ReadLineAsync() is { Length: > 0 })
                continue;
            if (answer is null)
                await request.ReadToEndAsync();
            else
                await client.GetStream().WriteAsync(answer);
        }
    }
}
