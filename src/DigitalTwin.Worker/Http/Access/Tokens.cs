using System.Collections.Concurrent;
using System.Security.Claims;
using System.Security.Cryptography;
using System.Text;
using DigitalTwin.Worker.Configuration;
using DigitalTwin.Worker.Pipeline;

namespace DigitalTwin.Worker.Http.Access;

/// <summary>The programs under <c>Http:Tokens</c>, as they are configured at this moment.</summary>
internal sealed class Tokens(LiveConfiguration configuration, ILogger<Tokens> log)
{
    private const string Prefix = "Bearer ";
    private const string QueryKey = "token";

    private readonly ConcurrentDictionary<string, bool> _unreadable = new();

    public static bool IsOffered(HttpRequest request) => (InHeader(request) ?? InAddress(request)) is not null;

    /// <summary>Null if the request's token is nobody's. An address gets copied and logged, so a token that may write does not count there.</summary>
    public ClaimsPrincipal? Identify(HttpRequest request)
    {
        var inHeader = InHeader(request);
        var offered = Digest(inHeader ?? InAddress(request) ?? "");
        return configuration.Current.Http.Tokens
            .Where(token => inHeader is not null || token.Value.ReadOnly)
            .Where(token => Read(token.Key, token.Value) is { Length: > 0 } secret && CryptographicOperations.FixedTimeEquals(Digest(secret), offered))
            .Select(token => Caller.Create(Schemes.Token, token.Key, !token.Value.ReadOnly))
            .MinBy(program => program.MayWrite());
    }

    private static string? InHeader(HttpRequest request) =>
        $"{request.Headers.Authorization}" is var header && header.StartsWith(Prefix, StringComparison.OrdinalIgnoreCase)
            ? header[Prefix.Length..].Trim()
            : null;

    private static string? InAddress(HttpRequest request) =>
        request.HttpContext.GetEndpoint()?.Metadata.GetMetadata<TokenInAddress>() is null ? null : (string?)request.Query[QueryKey];

    /// <summary>Digests are of one length, so comparing them gives away nothing of a token's.</summary>
    private static byte[] Digest(string token) => SHA256.HashData(Encoding.UTF8.GetBytes(token));

    private string? Read(string name, TokenOptions token)
    {
        try
        {
            var secret = token.Read();
            _unreadable.TryRemove(name, out _);
            return secret;
        }
        catch (Exception unreadable) when (unreadable is IOException or UnauthorizedAccessException)
        {
            if (_unreadable.TryAdd(name, true))
            {
                log.Problem($"Http:Tokens:{name}:TokenFile cannot be read, so that program is refused: {unreadable.Message}");
            }

            return null;
        }
    }
}

/// <summary>Marks a route for calendars and spreadsheets, which can be given an address but no header.</summary>
internal sealed class TokenInAddress;
