using System.Buffers;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using System.Text.Unicode;
using DigitalTwin.Core;

namespace DigitalTwin.Connectors.Gateways;

/// <summary>The one place where a message's bytes become text or JSON.</summary>
internal static partial class Payloads
{
    public const int DeepestNesting = 32;

    private const int ExcerptBytes = 200;

    private static readonly SearchValues<string> StartsOfNaN = SearchValues.Create(["nan", "inf"], StringComparison.OrdinalIgnoreCase);
    private static readonly UTF8Encoding Strict = new(encoderShouldEmitUTF8Identifier: false, throwOnInvalidBytes: true);
    private static readonly JsonDocumentOptions Lenient =
        new() { MaxDepth = DeepestNesting, AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip, AllowDuplicateProperties = false };

    /// <summary>UTF-8, or UTF-16 as Windows tools write it, without the padding that a PLC's fixed-length string has.</summary>
    public static string Text(ReadOnlySpan<byte> payload)
    {
        try
        {
            var text = payload switch
            {
                [0xFF, 0xFE, ..] or [> 0, 0, > 0, 0, ..] => Encoding.Unicode.GetString(payload),
                [0xFE, 0xFF, ..] or [0, > 0, 0, > 0, ..] => Encoding.BigEndianUnicode.GetString(payload),
                _ => Strict.GetString(payload),
            };
            return text.Trim('\uFEFF', '\0', '\u001A').Trim() is { Length: > 0 } trimmed ? trimmed : throw new InputException("The payload is empty.");
        }
        catch (DecoderFallbackException)
        {
            throw new InputException("The payload is not UTF-8 text.");
        }
    }

    /// <summary>The usual payload, a valid JSON object in UTF-8 with no escapes, parsed where it lies. Null for any other.</summary>
    public static JsonDocument? PlainObject(byte[] payload)
    {
        try
        {
            var isPlain = payload is [(byte)'{', .., (byte)'}'] && !payload.Contains((byte)'\\') && Utf8.IsValid(payload);
            return isPlain ? JsonDocument.Parse(payload, Lenient) : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    /// <summary>Parses the JSON and reads it. A bare nan or inf, which failed sensors send, is taken as that word in quotes.</summary>
    public static T Json<T>(string text, Func<JsonElement, T> read)
    {
        try
        {
            var quoted = text.AsSpan().ContainsAny(StartsOfNaN) ? BareNaN().Replace(text, match => match.Value[0] == '"' ? match.Value : "\"NaN\"") : text;
            using var document = JsonDocument.Parse(quoted, Lenient);
            return read(document.RootElement);
        }
        catch (JsonException bad)
        {
            throw new InputException($"The payload is not valid JSON: {Core.Json.Cause(bad)}");
        }
        catch (InvalidOperationException bad)
        {
            throw new InputException($"The payload's JSON holds damaged text: {bad.Message}");
        }
    }

    /// <summary>The start of a payload, for showing.</summary>
    public static string Excerpt(ReadOnlySpan<byte> payload) => Encoding.UTF8.GetString(payload[..Math.Min(payload.Length, ExcerptBytes)]);

    [GeneratedRegex("""(?:"(?:[^"\\]|\\.)*")|-?\b(?:nan|infinity|inf)\b""", RegexOptions.IgnoreCase | RegexOptions.NonBacktracking)]
    private static partial Regex BareNaN();
}
