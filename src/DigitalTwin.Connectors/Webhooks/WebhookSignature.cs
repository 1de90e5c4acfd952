using System.Security.Cryptography;
using System.Text;

namespace DigitalTwin.Connectors.Webhooks;

/// <summary>The symmetric signature of the Standard Webhooks specification.</summary>
internal static class WebhookSignature
{
    public const string Expected = "whsec_ and then a key in base64, such as 'openssl rand -base64 32' makes";

    private const string Prefix = "whsec_";

    /// <summary>Null if the secret is not of the right form. The prefix may be left out, as receivers' libraries allow.</summary>
    public static byte[]? KeyOf(string secret)
    {
        var text = secret.AsSpan().Trim();
        var key = new byte[text.Length];
        return Convert.TryFromBase64Chars(text.StartsWith(Prefix) ? text[Prefix.Length..] : text, key, out var length) && length > 0 ? key[..length] : null;
    }

    public static string Of(WebhookMessage message, string timestamp, byte[] key) =>
        $"v1,{Convert.ToBase64String(HMACSHA256.HashData(key, (byte[])[.. Encoding.UTF8.GetBytes($"{message.Id}.{timestamp}."), .. message.Body]))}";
}
