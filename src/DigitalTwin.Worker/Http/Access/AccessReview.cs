using DigitalTwin.Worker.Configuration;

namespace DigitalTwin.Worker.Http.Access;

/// <summary>What is allowed in the <c>Http</c> section, but unwise.</summary>
internal static class AccessReview
{
    /// <summary>Wrong tokens are not counted, since that would let a stranger shut a program out, so a token must be too long to guess.</summary>
    private const int ShortestSafeToken = 20;

    public static IEnumerable<string> Cautions(HttpOptions http)
    {
        if (http.Users.Count + http.Tokens.Count > 0 && !http.IsHttps && !http.IsLoopback)
        {
            yield return "Http:Url is not https, so passwords and tokens cross the network unencrypted, unless a proxy in front encrypts them.";
        }

        foreach (var (name, _) in http.Tokens.Where(token => token.Value.Token?.Length < ShortestSafeToken))
        {
            yield return $"Http:Tokens:{name} is short enough to be guessed. Give it {ShortestSafeToken} random characters or more.";
        }
    }
}
