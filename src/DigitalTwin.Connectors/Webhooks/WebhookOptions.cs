using System.ComponentModel;
using DigitalTwin.Core;
using DigitalTwin.Core.Settings;

namespace DigitalTwin.Connectors.Webhooks;

/// <summary>A receiver of webhooks. No error or log shows its secret, or more of its address than the host: many services put a token in the path.</summary>
internal sealed record WebhookOptions : ICheckedOptions
{
    [Description("Where each change of a work order is sent, by POST.")]
    public required string Url { get; init; }

    [Description("The key that signs each message: whsec_ and then base64. Set it from the environment, as Webhooks__0__Secret.")]
    public string? Secret { get; init; }

    [Description("A file that holds the secret.")]
    public string? SecretFile { get; init; }

    /// <summary>What its waiting messages are stored under.</summary>
    public long Key() => StableHash.Of(new Uri(Url.Trim()).AbsoluteUri);

    public IEnumerable<SettingsError> Check() => SettingsError.Broken(
    [
        (!Uri.TryCreate(Url.Trim(), UriKind.Absolute, out var url) || url.Scheme is not ("http" or "https"),
            nameof(Url), "must start with http:// or https://."),
        (Secret is null && SecretFile is null, nameof(Secret), $"is required, or SecretFile: {WebhookSignature.Expected}."),
        (Secret is not null && WebhookSignature.KeyOf(Secret) is null, nameof(Secret), $"must be {WebhookSignature.Expected}."),
    ]).Concat(Connectors.Secret.Check(nameof(Secret), Secret, SecretFile));

    public override string ToString() => new Uri(Url.Trim()).GetComponents(UriComponents.SchemeAndServer, UriFormat.UriEscaped);
}
