using System.Net;
using System.Net.Http.Headers;
using System.Text;

namespace DigitalTwin.Connectors.Influx;

/// <summary>What the server said to a write.</summary>
internal sealed record InfluxAnswer(HttpStatusCode Status, string Body, TimeSpan? RetryAfter);

/// <summary>
/// Sits under InfluxDB.Client. It adds the credentials, turns a write into version 1's form where needed, and keeps the server's
/// answer from the client, which takes a redirect to a login page for success and throws on a Retry-After that is a date.
/// </summary>
internal sealed class InfluxHandler(InfluxOptions options, TimeProvider time)
    : DelegatingHandler(new SocketsHttpHandler { AllowAutoRedirect = false, PooledConnectionLifetime = TimeSpan.FromMinutes(5) })
{
    private const int LongestBody = 600;

    public InfluxAnswer? LastAnswer { get; set; }

    protected override async Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken)
    {
        request.Headers.Authorization = Credentials();
        if (options.Version == 1)
        {
            var target = options.Bucket.Split('/', 2);
            var policy = target.Length > 1 ? $"&rp={Uri.EscapeDataString(target[1])}" : "";
            request.RequestUri = new Uri($"{options.Url!.Trim().TrimEnd('/')}/write?db={Uri.EscapeDataString(target[0])}{policy}&precision=ns");
        }

        using var response = await base.SendAsync(request, cancellationToken);
        using var reader = new StreamReader(await response.Content.ReadAsStreamAsync(cancellationToken));
        var body = new char[LongestBody];
        var length = await reader.ReadBlockAsync(body, cancellationToken);
        var retryAfter = response.Headers.RetryAfter;
        var text = new string(body, 0, length).ReplaceLineEndings(" ").Trim();
        LastAnswer = new InfluxAnswer(response.StatusCode, text, retryAfter?.Delta ?? retryAfter?.Date - time.GetUtcNow());
        return new HttpResponseMessage(HttpStatusCode.NoContent) { RequestMessage = request };
    }

    private AuthenticationHeaderValue? Credentials()
    {
        var token = Secret.Read(options.Token, options.TokenFile)?.Trim();
        var login = options.Username is { } user ? $"{user}:{Secret.Read(options.Password, options.PasswordFile)}" : null;
        if (token is not null && token.Any(char.IsControl))
        {
            throw new IOException("The InfluxDB token holds a line break or another control character.");
        }

        return options.Version > 1 && token is not null ? new("Token", token)
            : (login ?? token) is { } basic ? new("Basic", Convert.ToBase64String(Encoding.UTF8.GetBytes(basic)))
            : null;
    }
}
