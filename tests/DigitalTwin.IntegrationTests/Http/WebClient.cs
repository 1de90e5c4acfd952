using System.Net;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace DigitalTwin.IntegrationTests.Http;

internal sealed record Reply(HttpStatusCode Status, string Text, string Headers)
{
    public JsonNode Json => JsonNode.Parse(Text)!;
}

/// <summary>A program, or a browser as far as its cookies and the board's antiforgery header go. It keeps all that it was told.</summary>
internal sealed class WebClient(string url, string? token = null, SocketsHttpHandler? handler = null) : IDisposable
{
    public const string Session = "/api/board/session";

    private readonly HttpClient _http = new(handler ?? new());
    private readonly StringBuilder _heard = new();

    /// <summary>Sent with every request.</summary>
    public Dictionary<string, string> Headers { get; } = token is null ? [] : new() { ["Authorization"] = $"Bearer {token}" };

    public string Heard => _heard.ToString();

    public static StringContent Body(object payload) => new(JsonSerializer.Serialize(payload), Encoding.UTF8, "application/json");

    public Task<Reply> GetAsync(string path) => SendAsync(HttpMethod.Get, path);

    public Task<Reply> PostAsync(string path, object payload) => SendAsync(HttpMethod.Post, path, Body(payload));

    /// <summary>Sends a message that must be accepted, and waits until the twin has taken it: on a busy computer the 202 comes first.</summary>
    public async Task TellAsync(string machine, string kind, object payload)
    {
        var path = $"/api/machines/{Uri.EscapeDataString(machine)}";
        var reply = await PostAsync($"{path}/{kind}", payload);
        Assert.True(reply.Status == HttpStatusCode.Accepted, reply.Text);
        bool IsTaken(JsonNode? entry) => $"{entry!["id"]}" == $"{reply.Json["id"]}" && !(bool)entry["refused"]!;
        await Wait.UntilAsync(async () => (await GetAsync($"{path}/log")).Json.AsArray().Any(IsTaken), () => $"{reply.Text} in the log of {machine}");
    }

    public async Task LoadPageAsync() => Headers["X-CSRF-Token"] = (string)(await GetAsync(Session)).Json["antiforgeryToken"]!;

    public async Task<Reply> SignInAsync(string name, string password)
    {
        await LoadPageAsync();
        var reply = await PostAsync(Session, new { name, password });
        await LoadPageAsync();
        return reply;
    }

    /// <summary>As another site's page can make a browser send it: with the cookies, but with no header of its own choosing.</summary>
    public async Task<Reply> PostForeignFormAsync(string path, object payload)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, url + path) { Content = new StringContent(JsonSerializer.Serialize(payload)) };
        request.Headers.Add("Origin", "http://other.test");
        return await SendAsync(request);
    }

    public async Task<Reply> SendAsync(HttpMethod method, string path, HttpContent? content = null)
    {
        using var request = new HttpRequestMessage(method, url + path) { Content = content };
        Headers.ToList().ForEach(header => request.Headers.TryAddWithoutValidation(header.Key, header.Value));
        return await SendAsync(request);
    }

    public Task WaitForAsync(string path, HttpStatusCode status) =>
        Wait.UntilAsync(async () => (await GetAsync(path)).Status == status, () => $"{status} from {path}");

    public void Dispose() => _http.Dispose();

    private async Task<Reply> SendAsync(HttpRequestMessage request)
    {
        using var response = await _http.SendAsync(request);
        var text = Encoding.UTF8.GetString(await response.Content.ReadAsByteArrayAsync());
        var reply = new Reply(response.StatusCode, text, $"{response.Headers}{response.Content.Headers}");
        _heard.Append(reply.Headers).Append(reply.Text);
        return reply;
    }
}
